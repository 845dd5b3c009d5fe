#!/bin/sh
# Builds the demo cartridge. With SDCC 4.2.0 (Debian 12, Ubuntu 24.04) the result is demo.gbc, byte for byte.
set -eu

if [ $# -ne 1 ]; then
    echo "usage: $0 OUT.gbc" >&2
    exit 2
fi
if ! command -v sdcc >/dev/null; then
    echo "$0: sdcc is not installed" >&2
    exit 1
fi

source=$(dirname -- "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

awk -f "$source/tiles.awk" <"$source/art.txt" >"$work/tiles.h"
sdasgb -o "$work/start.rel" "$source/start.s"
for unit in game screen sound; do
    sdcc -msm83 --std-c11 --Werror -I"$work" -c -o "$work/$unit.rel" "$source/$unit.c"
done
# C000 holds the game's facts and C100 the objects, so variables start at C200.
sdcc -msm83 --no-std-crt0 --code-loc 0x150 --data-loc 0xC200 -o "$work/demo.ihx" \
    "$work/start.rel" "$work/game.rel" "$work/screen.rel" "$work/sound.rel"
# MBC5 with 8 KiB of RAM and a battery; colour where there is any.
makebin -Z -yn FLOE -yc -yj -yt 0x1B -ya 1 "$work/demo.ihx" "$work/demo.gbc"
cp -- "$work/demo.gbc" "$1"
