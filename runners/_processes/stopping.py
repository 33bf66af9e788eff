"""Asks a solver to stop by the signal at which it prints its answer: SIGINT for most, SIGTERM for
anytime MaxSAT solvers. The other one would end it without a word.
"""

import re
import signal
from pathlib import Path

import psutil

# These catch SIGINT of their own accord, and SIGTERM only where the script asks for it.
_INTERPRETER = re.compile(r"python[0-9.]*|(ba|da|k|z)?sh")


def stop_signals(process: psutil.Process) -> tuple[int, int]:
    """Returns both signals, the better one first."""
    try:
        status = Path(f"/proc/{process.pid}/status").read_bytes()
        is_script = _INTERPRETER.fullmatch(Path(process.exe()).name)
    except (OSError, psutil.Error):
        return signal.SIGINT, signal.SIGTERM
    found = re.search(rb"SigCgt:\s*([0-9a-f]+)", status)

    def catches(number: int) -> bool:
        return bool(found and int(found[1], 16) >> (number - 1) & 1)

    # A shell with a trap on its exit catches every signal, which tells nothing.
    asked_for_it = is_script and not catches(signal.SIGVTALRM)
    if catches(signal.SIGTERM) and (asked_for_it or not catches(signal.SIGINT)):
        return signal.SIGTERM, signal.SIGINT
    return signal.SIGINT, signal.SIGTERM
