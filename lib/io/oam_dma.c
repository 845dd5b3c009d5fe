#include "io/oam_dma.h"

enum { START_STEPS = 2 };

static const field_t fields[] = {
    CYCLE_FIELD(oam_dma_t, next_step, START_STEPS *M_CYCLE),
    FIELD(oam_dma_t, page, 0xFF),
    FIELD(oam_dma_t, start_in, START_STEPS),
    FIELD(oam_dma_t, copied, OAM_SIZE),
};
const section_t gbi_oam_dma_section = SECTION(oam_dma, fields);

void gbi_oam_dma_request(oam_dma_t *dma, cycles_t now, uint8_t page)
{
    dma->page = page;
    dma->start_in = START_STEPS;
    dma->next_step = now + M_CYCLE;
}

cycles_t gbi_oam_dma_predict(const oam_dma_t *dma)
{
    if (!oam_dma_is_busy(dma)) return NEVER;
    return dma->next_step + (cycles_t)M_CYCLE * (dma->start_in ? dma->start_in - 1 + OAM_SIZE : OAM_SIZE - dma->copied);
}
