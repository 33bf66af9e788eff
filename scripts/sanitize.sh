#!/usr/bin/env bash
# Builds all the C++ with the address and undefined-behaviour sanitizers, and runs tests on it.
# Arguments go to pytest, in place of the quick selection below. 'make sanitize' calls this.
set -euo pipefail
cd "$(dirname "$0")/.."

site=$PWD/build/sanitized-site
flags="-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
pip install --quiet --no-build-isolation --no-deps --upgrade --target "$site" \
    -Cbuild-dir=build/sanitized -Ccmake.build-type=Debug \
    -Ccmake.define.CMAKE_CXX_FLAGS_DEBUG="$flags" .

if [ $# -eq 0 ]; then
    set -- tests/test_searches.py tests/test_graphs.py tests/test_writers.py \
        tests/test_clique_programs.py -k "(brute_force and not lcs-) or rflcs-False or lapcs-False
        or definition or equation_one or size_is_known or three_strings or rapidfuzz or linked_parts
        or little_memory or fuzzed or malformed or unusual"
fi
packages=$(python -c "import sysconfig; print(sysconfig.get_path('purelib'))")
libraries="$(c++ -print-file-name=libasan.so) $(c++ -print-file-name=libstdc++.so)"
# -S and -P keep the ordinary build off the import path. Python itself never frees everything.
LD_PRELOAD=$libraries ASAN_OPTIONS=detect_leaks=0 PYTHONPATH=$site:$packages \
    python -S -P -c "
import sys, pytest, lcs2dimacs._core
assert lcs2dimacs._core.__file__.startswith('$site')
sys.exit(pytest.main(sys.argv[1:]))" -q --capture=sys "$@"
