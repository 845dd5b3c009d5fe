/* BESS states of any emulator, which then run. */
#include "formats/format.h"
#include "fuzz.h"

enum { FOOTER_SIZE = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_state(GB_LOAD_BESS, data, size);
    try_format(&bess_format, "input.state", data, size);
    return 0;
}

/* The blocks are a small part of the file. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    enum { WINDOW = 16 };
    size_t blocks = size > FOOTER_SIZE ? get_le(data + size - FOOTER_SIZE, sizeof(uint32_t)) : size;
    if (blocks + WINDOW >= size || seed % 16 == 0) return LLVMFuzzerMutate(data, size, capacity);
    size_t start = blocks + seed / 16 % (size - blocks - WINDOW + 1);
    mutate_within(data, start, start + WINDOW);
    return size;
}
