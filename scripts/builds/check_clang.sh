#!/usr/bin/env bash
# Checks that Clang takes all the C++, and that it gives lmc's search its wide instructions.
set -euo pipefail
cd "$(dirname "$0")/../.."
compiler=${1:-clang++}

# The bindings would need Python's headers.
find lcs2dimacs/core -name '*.cpp' ! -path '*/python/*' -print0 |
    xargs -0 -P "$(nproc)" -n 8 "$compiler" -std=c++20 -fsyntax-only -Ilcs2dimacs/core \
        -Ithird_party -DKERNELS=plain_kernels

cmake -S . -B build/clang -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_BUILD_TYPE=Release >/dev/null
cmake --build build/clang --target lmc --parallel >/dev/null
[ "$(uname -m)" = x86_64 ] || exit 0
wide_search=$(objdump -dC build/clang/lmc | awk '/^[0-9a-f]+ </ { wide = /run_with_avx2.*Search/ } wide')
grep -q popcnt <<<"$wide_search" || { echo "lmc's search has no popcnt" >&2 && exit 1; }
