#!/usr/bin/env bash
# Usage: run.sh BUILD_DIR SECONDS [TARGET...]
# Fuzzes each target for SECONDS, on a corpus that grows from run to run. With 0, makes a short seeded run from the
# seeds alone. What fails is kept in BUILD_DIR/tests/fuzz/findings; give it to fuzz_TARGET to see it fail again.
set -euo pipefail
cd -- "$1/tests/fuzz"
seconds=$2
shift 2

rm -rf seeds
CK_VERBOSITY=minimal ./write_seeds >seeds.log || { cat seeds.log && exit 1; }
mkdir -p findings
export UBSAN_OPTIONS=print_stacktrace=1

fuzz() {
    local corpus=corpus/$1 budget=(-max_total_time="$seconds") status=0 TIMEFORMAT='%0U %0S' user system
    if [ "$seconds" -eq 0 ]; then
        corpus=replay/$1 budget=(-seed=1 -runs=500)
        rm -rf "$corpus"
    fi
    mkdir -p "$corpus"
    # The parsers' own messages are shut off with standard error, of which libFuzzer keeps a copy.
    { time "./fuzz_$1" "${budget[@]}" -timeout=60 -malloc_limit_mb=256 -close_fd_mask=2 -print_final_stats=1 \
        -artifact_prefix="findings/$1-" "$corpus" "seeds/$1" >"$1.log" 2>&1; } 2>"$1.time" || status=1
    read -r user system <"$1.time"
    echo "$1: $(awk '/number_of_executed_units/ { print $2 }' "$1.log") inputs in $((user + system)) s of CPU time"
    [ $status -eq 0 ] || grep -v '^#[0-9]' "$1.log" | tail -n 60
    return $status
}

if [ $# -eq 0 ]; then
    targets=(seeds/*)
    set -- "${targets[@]#seeds/}"
fi
failed=0
for target in "$@"; do fuzz "$target" || failed=1; done
exit $failed
