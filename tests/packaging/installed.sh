#!/bin/sh
# The installed library serves a program outside the checkout, and exports just what its headers declare.
# shellcheck source=tests/packaging/common.sh disable=SC2046,SC2086
. "$1/tests/packaging/common.sh"

meson install -C "$build_dir" --no-rebuild --quiet --destdir "$work/root"
pc_folder=$(dirname "$(find "$work/root" -name gbcore.pc)")
export PKG_CONFIG_LIBDIR="$pc_folder" PKG_CONFIG_SYSROOT_DIR="$work/root"
export PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 PKG_CONFIG_ALLOW_SYSTEM_LIBS=1
library_folder=$(dirname "$pc_folder")
headers=$(dirname "$(find "$work/root" -name gbcore.h)")
[ "$(pkg-config --modversion gbcore)" = "$version" ] || fail "gbcore.pc has the wrong version"

for compile in "${CC:-cc} -std=c99" "${CXX:-c++} -x c++ -std=c++11"; do
    compile="$compile -Wall -Wextra -pedantic -Werror $(pkg-config --cflags gbcore)"
    for header in "$headers"/*.h; do
        echo "#include <gbcore/$(basename "$header")>" >alone.c
        $compile -fsyntax-only alone.c
    done

    $compile consumer.c -o shared $(pkg-config --libs gbcore) -Wl,-rpath,"$library_folder"
    readelf -d shared | grep -q 'NEEDED.*\[libgbcore\.so\.0\]' || fail "the soname is not libgbcore.so.0"
    check_consumer ./shared

    $compile consumer.c -o static -static $(pkg-config --static --libs gbcore)
    check_consumer ./static
done

if command -v cmake >/dev/null; then
    cat >CMakeLists.txt <<EOF
cmake_minimum_required(VERSION 3.16)
project(consumer C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(gbcore REQUIRED IMPORTED_TARGET gbcore)
add_executable(consumer consumer.c)
target_link_libraries(consumer PRIVATE PkgConfig::gbcore)
EOF
    cmake -G Ninja -S . -B cmake-build
    cmake --build cmake-build
    check_consumer cmake-build/consumer
fi

cat "$headers"/*.h | tr '\n' ' ' | grep -o 'GB_API [a-z][a-z0-9_ *]*(' | grep -o 'gb_[a-z0-9_]*($' | tr -d '(' | sort >declared
nm -D --defined-only "$library_folder/libgbcore.so" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort >exported
diff declared exported || fail "the exports (>) are not what the headers declare (<)"

strays=$(nm -g --defined-only "$library_folder/libgbcore.a" | awk 'NF == 3 && $3 !~ /^(gb_|gbi_|__)/ { print $3 }')
[ -z "$strays" ] || fail "the static library has symbols that could clash with a program's: $strays"
