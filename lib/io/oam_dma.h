/* OAM DMA: 160 bytes, one in each machine cycle, on a bus that the CPU may also want. */
#ifndef GBI_OAM_DMA_H
#define GBI_OAM_DMA_H

#include <stdbool.h>

#include "base/clock.h"
#include "base/compiler.h"
#include "base/field.h"
#include "base/memory_map.h"

typedef struct {
    cycles_t next_step; /* NEVER while idle */
    uint8_t page;       /* the DMA register */
    uint8_t start_in;   /* steps until a requested transfer begins; one that is running goes on until then */
    uint8_t copied;     /* 0 unless a transfer is running */
} oam_dma_t;

static inline bool oam_dma_is_busy(const oam_dma_t *dma)
{
    return UNLIKELY(dma->next_step != NEVER);
}

static inline bool oam_dma_is_copying(const oam_dma_t *dma)
{
    return dma->copied;
}

/* Moves on by one machine cycle, and says whether a byte is copied in it. */
static inline bool oam_dma_step(oam_dma_t *dma)
{
    dma->next_step += M_CYCLE;
    unsigned start_in = dma->start_in, copied = dma->copied;
    if (start_in && --start_in == 0)
        copied = 1;
    else if (copied)
        copied = copied < OAM_SIZE ? copied + 1 : 0;
    if (!copied && !start_in) dma->next_step = NEVER;
    dma->start_in = (uint8_t)start_in;
    dma->copied = (uint8_t)copied;
    return copied;
}

extern const section_t gbi_oam_dma_section;

/* A write to the DMA register. */
void gbi_oam_dma_request(oam_dma_t *dma, cycles_t now, uint8_t page);
/* When the transfer will be over. */
cycles_t gbi_oam_dma_predict(const oam_dma_t *dma);

#endif
