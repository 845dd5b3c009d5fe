# shellcheck shell=sh
# What the packaging tests share. Each takes SOURCE_DIR BUILD_DIR VERSION, and works in a folder outside both.
set -eu

source_dir=$1
# shellcheck disable=SC2034
build_dir=$2
version=$3

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$source_dir/tests/packaging/consumer.c" .

fail() {
    echo "$*" >&2
    exit 1
}

check_consumer() {
    output=$("$1" "$source_dir/examples/demo/demo.gbc")
    [ "$output" = "gbcore $version ran 60 frames" ] || fail "$1 printed: $output"
    echo "$1: $output"
}
