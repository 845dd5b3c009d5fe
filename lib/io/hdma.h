/* The colour models' DMA into VRAM, all at once or a block in each HBlank. The CPU waits while it copies. */
#ifndef GBI_HDMA_H
#define GBI_HDMA_H

#include <stdbool.h>

#include "base/field.h"

enum { HDMA_BLOCK_SIZE = 16, HDMA_BLOCK_COUNT_MASK = 0x7F, HDMA_PER_LINE = 0x80 };

typedef enum {
    HDMA_NO_REQUEST,
    HDMA_BLOCK,
    HDMA_BLOCK_AFTER_SLEEP, /* asked for just as the CPU went to sleep, so the bus has already changed hands */
    HDMA_EVERYTHING,
} hdma_request_t;

typedef struct {
    uint16_t source;
    uint16_t destination;
    uint8_t blocks;          /* of 16 bytes still to copy, less one */
    uint8_t per_line;        /* an HBlank transfer is under way */
    uint8_t request;         /* the DMA wants the bus at the next boundary between instructions */
    uint8_t slept_in_hblank; /* the CPU went to sleep in an HBlank, so waking in one is no edge */
} hdma_t;

extern const section_t gbi_hdma_section;

/* HDMA5. */
uint8_t gbi_hdma_read_status(const hdma_t *hdma);
/* HDMA1 to HDMA4. */
void gbi_hdma_write_address(hdma_t *hdma, uint8_t reg, uint8_t value);
/* Blocks have been copied, of which only the last can have ended the transfer. Says whether there is more. */
bool gbi_hdma_count_blocks(hdma_t *hdma, unsigned count);

#endif
