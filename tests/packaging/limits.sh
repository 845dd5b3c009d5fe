#!/bin/sh
# Input past the limits is refused with 256 MiB of address space and a second of CPU time, which no load can use up.
# shellcheck source=tests/packaging/common.sh
. "$1/tests/packaging/common.sh"

gbcore=$build_dir/tools/gbcore
cp "$source_dir/examples/demo/demo.gbc" demo.gbc
python3 - <<EOF
import gzip, struct, zipfile, zlib
MIB = 1 << 20
open("huge", "wb").truncate(4096 * MIB)
open("over.gb", "wb").truncate(64 * MIB + 1)
open("over.gs0", "wb").write(b"GST" + bytes(16 * MIB))
open("bomb.gz", "wb").write(gzip.compress(bytes(16 * MIB)) * 64)
with zipfile.ZipFile("bomb.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
    archive.writestr("a.gb", bytes(65 * MIB))
chunk = zlib.compress(bytes(MIB))
open("bomb.rzip", "wb").write(b"#RZIPv\1#" + struct.pack("<IQ", MIB, 1024 * MIB) + (struct.pack("<I", len(chunk)) + chunk) * 1024)
open("bomb.fcs", "wb").write(b"FCSX" + struct.pack("<III", 1024 * MIB, 22020, len(chunk)) + chunk)
EOF

refused() {
    status=0
    prlimit --as=$((256 << 20)) --cpu=1 "$gbcore" "$@" 2>errors || status=$?
    if [ $status -ne 1 ] || ! grep -q 'larger than the limit' errors; then fail "gbcore $*: exit $status: $(cat errors)"; fi
}

for file in huge over.gb /dev/zero bomb.gz bomb.zip bomb.rzip; do
    refused run "$file"
    refused info "$file"
    refused run demo.gbc --load-state "$file"
done
for file in huge over.gb /dev/zero; do
    for option in --battery --input --symbols --cheat-file --boot-rom; do
        # A battery file is written back, so a device is refused for another reason.
        [ "$option $file" = "--battery /dev/zero" ] || refused run demo.gbc "$option" "$file"
    done
done
refused info over.gs0
refused info bomb.fcs
