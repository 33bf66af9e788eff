#!/usr/bin/env bash
# Builds all the C++ with the address and undefined-behaviour sanitizers, and runs tests on it.
# Arguments go to pytest, in place of the quick selection below. 'make sanitize' calls this.
set -feuo pipefail
cd "$(dirname "$0")/.."

site=$PWD/build/sanitized-site
# Unoptimised, which builds several times faster.
flags="-O0 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
pip install --quiet --no-build-isolation --no-deps --upgrade --target "$site" \
    -Cbuild-dir=build/sanitized -Ccmake.build-type=Debug \
    -Ccmake.define.CMAKE_CXX_FLAGS_DEBUG="$flags" .

if [ $# -eq 0 ]; then
    searches=tests/test_searches.py
    set -- "$searches::test_search_agrees_with_brute_force"[{rflcs,lapcs}-{True,False}] \
        "$searches::test_three_strings_agree_with_dynamic_programming[4]" \
        "$searches::test_two_strings_agree_with_rapidfuzz"[{4,50000}] \
        "$searches::test_many_independent_repeats_do_not_multiply_the_search" \
        tests/test_graphs.py::test_{unreduced_graph_is_the_definition,paper_reduction_is_equation_one} \
        tests/test_writers.py::test_size_is_known_before_writing \
        tests/test_clique_programs.py::test_{small_graphs_against_brute_force,unusual_graphs} \
        tests/test_clique_programs.py::test_fuzzed_graphs_are_solved_or_refused
fi
packages=$(python -c "import sysconfig; print(sysconfig.get_path('purelib'))")
libraries="$(c++ -print-file-name=libasan.so) $(c++ -print-file-name=libstdc++.so)"
# -S and -P keep the ordinary build off the import path. Python itself never frees everything.
LD_PRELOAD=$libraries ASAN_OPTIONS=detect_leaks=0 PYTHONPATH=$site:$packages \
    python -S -P -c "
import sys, pytest, lcs2dimacs._core
assert lcs2dimacs._core.__file__.startswith('$site')
sys.exit(pytest.main(sys.argv[1:]))" -q --capture=sys "$@"
