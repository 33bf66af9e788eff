#!/usr/bin/env bash
# Cross-compiles the core for aarch64, and runs its quick tests under qemu-user. 'make test-aarch64'
# calls this. It needs Debian's qemu-user and g++-aarch64-linux-gnu, and changes nothing outside
# build/. Further arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/../.."
top=$PWD/build/aarch64
version=$(python -c "import sysconfig; print(sysconfig.get_python_version())")

# Debian's Python for aarch64 is unpacked, not installed.
if [ ! -d "$top/packages" ]; then
    mkdir -p "$top"/apt/{lists,archives}/partial
    apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
        -o Dir::State::Lists="$top/apt/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$top/apt")
    "${apt[@]}" update
    "${apt[@]}" install -y --download-only --no-install-recommends "libpython$version-dev" \
        "python$version" libstdc++6
    for package in "$top"/apt/archives/*.deb; do dpkg -x "$package" "$top/root"; done
    pip install --quiet --target "$top/packages" --only-binary=:all: \
        --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 \
        numpy psutil pytest rapidfuzz tabulate
fi

CXX=aarch64-linux-gnu-g++ CXXFLAGS="-idirafter $top/root/usr/include" \
    pip install --quiet --no-build-isolation --no-deps --upgrade --target "$top/site" \
    -Cbuild-dir="$top/cmake" -Ccmake.define.CMAKE_SYSTEM_NAME=Linux \
    -Ccmake.define.CMAKE_SYSTEM_PROCESSOR=aarch64 -Ccmake.define.WARNINGS_AS_ERRORS=ON .
mv "$top"/site/lcs2dimacs/_core.*.so "$top/site/lcs2dimacs/_core.so" # it has the host's suffix

# Left out are the tests that start another program, which qemu-user would not emulate.
PYTHONPATH="$top/site:$top/packages" qemu-aarch64 -L "$top/root" "$top/root/usr/bin/python$version" \
    -P -m pytest -q -p no:cacheprovider tests/of_lcs2dimacs/core -m "not long" \
    -k "not lmc and not instruction_set" "$@"
