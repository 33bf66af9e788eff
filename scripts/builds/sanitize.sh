#!/usr/bin/env bash
# Builds all the C++ with sanitizers, and runs tests on it: 'sanitize.sh address' checks memory and
# undefined behaviour, and 'sanitize.sh thread' data races.
# Further arguments go to pytest, in place of the quick selection below. 'make sanitize' calls this.
set -feuo pipefail
cd "$(dirname "$0")/../.."

kind=${1:?give address or thread}
shift
case $kind in
address) checks=address,undefined library=libasan.so ;;
thread) checks=thread library=libtsan.so ;;
*) echo "unknown sanitizer '$kind'; give address or thread" >&2 && exit 2 ;;
esac

site=$PWD/build/$kind-site
# Unoptimised, which builds several times faster.
flags="-O0 -g1 -fsanitize=$checks -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
pip install --quiet --no-build-isolation --no-deps --upgrade --target "$site" \
    -Cbuild-dir="build/$kind" -Ccmake.build-type=Debug \
    -Ccmake.define.CMAKE_CXX_FLAGS_DEBUG="$flags" .

branching=tests/of_lcs2dimacs/core/test_branch_and_bound.py
classical=tests/of_lcs2dimacs/core/test_classical.py
constraints=tests/of_lcs2dimacs/core/test_constraints.py
dominant=tests/of_lcs2dimacs/core/test_dominant_points.py
families=tests/of_lcs2dimacs/core/test_families.py
nested=tests/of_lcs2dimacs/core/test_nested_dp.py
distances=tests/of_lcs2dimacs/library/test_distances.py
certificates=tests/of_lcs2dimacs/proofs/test_certificates.py
checkpoints=tests/of_lcs2dimacs/proofs/test_checkpoints.py
if [ $# -eq 0 ] && [ "$kind" = thread ]; then
    set -- "$branching::test_threads_work_side_by_side" "$classical::test_threads_share_one_solution" \
        "$distances::test_searched_distances_agree_with_brute_force" \
        "$checkpoints::test_threads_take_up_open_regions" "$nested::test_threads_work_beside_the_first_filter" \
        "$constraints::test_windows_keep_the_constraints[contain+avoid+max_gap]" \
        "$families::test_long_tables_and_wide_layers_agree_with_dominant_points[2]" \
        "$dominant::test_threads_and_tables_of_wide_layers_agree_with_the_star" \
        "$certificates::test_threads_leave_no_region_unchecked[2]"
elif [ $# -eq 0 ]; then
    searches=tests/of_lcs2dimacs/core/test_searches.py
    set -- "$searches::test_search_agrees_with_brute_force"[{rflcs,lapcs}-True] \
        "$branching::test_branching_agrees_with_enumeration"[{rflcs-44-tandem_repeats,lapcs-18-unequal_lengths}] \
        "$branching::test_"{threads_work_side_by_side,long_reversed_blocks_agree_with_lmc} \
        "$classical::test_"{few_strings_agree_with_dynamic_programming[4-{3,4}],threads_share_one_solution} \
        "$classical::test_two_"{strings_agree_with_rapidfuzz[{4,50000}],similar_strings_agree_with_rapidfuzz[300]} \
        "$distances::test_"{plain_distances_agree_with_rapidfuzz,searched_distances_agree_with_brute_force} \
        "$certificates::test_"{fuzzed_certificates_are_refused_or_true,long_chains_are_weighed_in_wide_enough_integers} \
        "$checkpoints::test_"{fuzzed_checkpoints_with_good_checksums_prove_nothing_false,threads_take_up_open_regions} \
        "$nested::test_threads_work_beside_the_first_filter" \
        "$families::test_"{families_agree_with_brute_force[{rflcs,lapcs}-3],many_rings_agree_with_brute_force[rflcs-freedom2]} \
        "$families::test_long_tables_and_wide_layers_agree_with_dominant_points[2]" \
        "$dominant::test_"{it_agrees_with_the_whole_table[{3-150-repeats,4-48-unrelated}],patterns_agree_with_enumeration[contain+avoid]} \
        "$dominant::test_an_alphabet_too_large_for_a_table_agrees_with_brute_force" \
        "$constraints::test_"{every_combination_agrees_with_enumeration,windows_keep_the_constraints}[contain+avoid{,+max_gap}] \
        tests/of_lcs2dimacs/core/test_orientations.py::test_{molecules_agree_with_rapidfuzz[2300-0.3],rings_agree_with_brute_force[rflcs-True-True]} \
        tests/of_lcs2dimacs/core/test_pairs.py::test_{short_strings_of_every_length,from_diagonals_to_the_band[700-{4,255}]} \
        tests/of_lcs2dimacs/model/test_solution.py::test_the_check_of_runs_agrees_with_the_definition \
        "$searches::test_many_independent_repeats_do_not_multiply_the_search" \
        tests/of_lcs2dimacs/graph/test_graphs.py::test_{unreduced_graph_is_the_definition,paper_reduction_is_equation_one} \
        tests/of_lcs2dimacs/graph/test_writers.py::test_size_is_known_before_writing \
        tests/of_third_party/test_clique_programs.py::test_{small_graphs_against_brute_force,unusual_graphs} \
        tests/of_third_party/test_clique_programs.py::test_fuzzed_graphs_are_solved_or_refused \
        -k "not 33000" # a graph that takes a minute here
fi
packages=$(python -c "import sysconfig; print(sysconfig.get_path('purelib'))")
libraries="$(c++ -print-file-name=$library) $(c++ -print-file-name=libstdc++.so)"
# -S and -P keep the ordinary build off the import path. Python itself never frees everything.
# ThreadSanitizer cannot start under the address randomisation of recent kernels.
# Unlike glibc's, the sanitizers' allocator can be left locked in a fork by a search's thread that
# is just ending, so each fork waits for that.
setarch -R env LD_PRELOAD="$libraries" ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 \
    PYTHONPATH="$site:$packages" python -S -P -c "
import os, sys, time, pytest, lcs2dimacs._core
os.register_at_fork(before=lambda: time.sleep(0.02))
assert lcs2dimacs._core.__file__.startswith('$site')
sys.exit(pytest.main(sys.argv[1:]))" -q --capture=sys -p no:cacheprovider --basetemp="build/$kind-tests" "$@"
