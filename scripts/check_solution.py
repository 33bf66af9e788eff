#!/usr/bin/env python3
"""lcs-check as a script. It uses the checkout's .venv if this Python lacks the package."""

import importlib.util
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    installed = Path(__file__).resolve().parents[1] / ".venv" / "bin" / "lcs-check"
    if importlib.util.find_spec("lcs2dimacs") is None:
        if not installed.exists():
            sys.exit("error: lcs2dimacs is not installed; run 'make solvers' first")
        os.execv(installed, [str(installed), *sys.argv[1:]])

    from lcs2dimacs._commands.check import main

    main()
