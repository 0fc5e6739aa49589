# shellcheck shell=bash disable=SC2034
# What the build steps share. They run in the chroot of scripts/test-in-wine.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
target=x86_64-w64-mingw32ucrt
prefix=/opt/libraries
mkdir -p /src "$prefix"/{bin,include,lib/pkgconfig}

# Unpacks a Debian source package afresh, and enters it. Usage: enter_source NAME SUITE [OPTIONS OF dpkg-source]
enter_source() {
    local name=$1 suite=$2
    cd /src
    rm -rf "$name"
    apt-get -qq source --download-only "$name/$suite" >/dev/null
    dpkg-source --no-check --no-copy "${@:3}" -x "$name"_*.dsc "$name" >/dev/null
    cd "$name"
}

configure_with_cmake() {
    cmake -S . -B build-windows -G Ninja --toolchain "$here/toolchain.cmake" -DCMAKE_BUILD_TYPE=None "$@"
}
