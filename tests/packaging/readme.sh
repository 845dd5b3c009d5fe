#!/bin/sh
# The README's C example compiles as it stands, and runs.
# shellcheck source=tests/packaging/common.sh
. "$1/tests/packaging/common.sh"

awk '/^```/ { inside = $0 == "```c" && !seen++; next } inside' "$source_dir/README.md" >example.txt
grep -q gb_run_frame example.txt || fail "the README has no C example"
if grep -q 'main(' example.txt; then
    cp example.txt example.c
else
    # A fragment is given a ROM in `bytes` and `size`.
    cat >example.c <<EOF
#include <stdio.h>
$(grep '^#include' example.txt)
int main(int argc, char **argv)
{
    static unsigned char bytes[1 << 20];
    size_t size = fread(bytes, 1, sizeof bytes, fopen(argv[argc - 1], "rb"));
$(grep -v '^#include' example.txt)
    return 0;
}
EOF
fi
"${CC:-cc}" -std=c99 -Wall -Wextra -pedantic -Werror -I"$source_dir/include" example.c -o example \
    -L"$build_dir/lib" -lgbcore -Wl,-rpath,"$build_dir/lib"
./example "$source_dir/examples/demo/demo.gbc"
