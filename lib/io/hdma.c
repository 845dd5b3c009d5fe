#include "io/hdma.h"

#include "base/registers.h"

static const field_t fields[] = {
    FIELD(hdma_t, source, 0xFFFF),
    FIELD(hdma_t, destination, 0xFFFF),
    FIELD(hdma_t, blocks, HDMA_BLOCK_COUNT_MASK),
    FIELD(hdma_t, per_line, 1),
    FIELD(hdma_t, request, HDMA_EVERYTHING),
    FIELD(hdma_t, slept_in_hblank, 1),
};
const section_t gbi_hdma_section = SECTION(hdma, fields);

uint8_t gbi_hdma_read_status(const hdma_t *hdma)
{
    return hdma->blocks | (hdma->per_line ? 0 : 0x80);
}

void gbi_hdma_write_address(hdma_t *hdma, uint8_t reg, uint8_t value)
{
    uint16_t *address = reg <= REG_HDMA2 ? &hdma->source : &hdma->destination;
    bool is_high = reg == REG_HDMA1 || reg == REG_HDMA3;
    *address = is_high ? value << 8 | (*address & 0xFF) : (*address & 0xFF00) | (value & 0xF0);
}

bool gbi_hdma_count_blocks(hdma_t *hdma, unsigned count)
{
    hdma->blocks = (hdma->blocks - count) & HDMA_BLOCK_COUNT_MASK;
    bool overflowed = hdma->destination == 0; /* gambatte/dma/dma_dst_wrap */
    return hdma->blocks != HDMA_BLOCK_COUNT_MASK && !overflowed;
}
