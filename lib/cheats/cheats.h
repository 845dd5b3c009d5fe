/* Cheat codes. A Game Genie's are applied to copies of the ROM, so that reading it costs no more than without them. */
#ifndef GBI_CHEATS_CHEATS_H
#define GBI_CHEATS_CHEATS_H

#include <gbcore/base.h>

enum { ANY_BYTE = -1 };

typedef struct {
    uint32_t id;
    uint16_t address; /* in ROM for a Game Genie, in RAM for a GameShark */
    uint8_t value;
    int16_t replaces; /* Game Genie: only this byte, or ANY_BYTE */
    int16_t bank;     /* GameShark: of the RAM at the address, or GB_ANY_BANK */
} cheat_t;

/* Host data, replaced whole at each change. */
typedef struct {
    uint8_t *patched_rom[2]; /* as seen at 0000 and at 4000; NULL where no code applies */
    size_t count;
    cheat_t list[];
} cheats_t;

/* codes.c. Reads the codes of a text into `cheats`, unless that is NULL, and counts them. */
gb_status_t gbi_cheats_parse(gb_t *gb, const char *text, cheat_t *cheats, size_t *count);

/* cheats.c */
/* What the console gets when the cartridge answers with a byte at an address in ROM. `cheats` may be NULL. */
uint8_t gbi_cheats_patch(const cheats_t *cheats, uint16_t address, uint8_t byte);
/* What a GameShark does at the end of each frame. */
void gbi_cheats_write_ram(gb_t *gb);
/* Puts cheats, or NULL, in the place of the handle's, and frees nothing. */
void gbi_cheats_use(gb_t *gb, cheats_t *cheats);
gb_status_t gbi_cheats_copy(gb_t *to, const gb_t *from);
void gbi_cheats_free(cheats_t *cheats);

#endif
