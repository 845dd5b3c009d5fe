/* Cheats. A frontend numbers them, and may set one again with another code or switched off. */
#include "core.h"

#include <stdlib.h>

static struct cheat {
    unsigned index;
    uint32_t id;
} * cheats;
static size_t cheat_count;

void retro_cheat_reset(void)
{
    if (core.gb) gb_clear_cheats(core.gb);
    free(cheats);
    cheats = NULL;
    cheat_count = 0;
}

void retro_cheat_set(unsigned index, bool enabled, const char *code)
{
    if (!core.gb) return;
    for (size_t i = 0; i < cheat_count; i++)
        if (cheats[i].index == index && gb_remove_cheat(core.gb, cheats[i].id) == GB_OK)
            cheats[i] = cheats[--cheat_count];
    if (!enabled || !code) return;

    struct cheat *grown = realloc(cheats, (cheat_count + 1) * sizeof *cheats);
    if (!grown) {
        core.log(RETRO_LOG_ERROR, "gbcore: there is not enough memory for a cheat\n");
        return;
    }
    cheats = grown;
    cheats[cheat_count].index = index;
    if (gb_add_cheat(core.gb, code, &cheats[cheat_count].id) == GB_OK) cheat_count++; /* else the library logs why */
}
