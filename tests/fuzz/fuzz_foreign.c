/* The states of NES and Genesis emulators, and the wrappers that RetroArch puts around any state. */
#include "common/retroarch.h"
#include "formats/format.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_format(&fcs_format, "input", data, size);
    try_format(&gst_format, "input", data, size);
    try_format(&kss_format, "input", data, size);
    try_format(&gns_format, "input.gns", data, size);
    try_format(&gsv_format, "input.gsv", data, size);
    struct bytes wrapped = {copy_of(data, size), size, size};
    if (retroarch_unwrap("input", GB_STATE_SIZE_LIMIT, &wrapped)) REQUIRE(wrapped.size <= GB_STATE_SIZE_LIMIT);
    bytes_free(&wrapped);
    return 0;
}
