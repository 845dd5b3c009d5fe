#!/usr/bin/env bash
# Usage: check.sh BUILD_DIR [--refresh]
# Compares a library that has debug information with the baseline beside this script, or replaces the baseline.
set -euo pipefail
export LC_ALL=C
here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
include=$here/../../../include
cd -- "$1"

# What a handle points to is private. Headers are named by the paths that the compiler saw, since lib/ shares their names.
headers=()
for header in ../include/gbcore/*.h; do headers+=(--header-file "$header"); done
abidw "${headers[@]}" --drop-private-types --exported-interfaces-only --drop-undefined-syms --no-corpus-path \
    --no-comp-dir-path --no-show-locs --no-elf-needed --no-parameter-names --type-id-style hash \
    --out-file libgbcore.abi lib/libgbcore.so

# Enumerations cross the ABI as plain integers, so libabigail sees neither their values nor those of macros.
{
    printf '#include <gbcore/gbcore.h>\n#include <stdio.h>\nint main(void) {\n'
    cat "$include"/gbcore/*.h | grep -ow 'GB_[A-Z0-9_]*' | grep -Ev '^GB_(API|BUILDING_DLL|.*_DECLS|VERSION.*)$' |
        sort -u | sed 's/.*/printf("& %lld\\n", (long long)(&));/'
    echo '}'
} | cc -I"$include" -x c - -o constants
./constants >constants.txt

if [ "${2:-}" = --refresh ]; then
    cp libgbcore.abi constants.txt "$here"
    exit
fi

same=true
diff "$here/constants.txt" constants.txt || same=false
abidiff --harmless "$here/libgbcore.abi" libgbcore.abi || same=false
$same || echo "The ABI differs from its baseline. If it has only grown, as doc/compatibility.md allows: ./dev abi --refresh"
$same
