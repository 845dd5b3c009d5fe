/* Runs the CPU as the interpreter does, but with its hot code translated to the host's own.
 *
 * The interpreter still runs code that is cold or keeps changing, the last stretch before a deadline, and a few rare
 * instructions. It runs everything on a host with no back end, or whose system refuses executable memory. */
#ifndef GBI_TRANSLATE_TRANSLATOR_H
#define GBI_TRANSLATE_TRANSLATOR_H

#include "base/translations.h"
#include "translate/native_state.h"

/* Host data. */
typedef struct {
    native_t native;
    translations_t *translations; /* NULL while translation is off */
    ticks_t counted_to;           /* towards the warm-up */
    bool is_eager;                /* for tests: all code counts as hot at once */
    uint16_t interrupted_pc;      /* where the last deadline fell, which is seldom where a block should start */
} translator_t;

/* `rom` is all the banks as they are seen at 0000 and at 4000. It must not change for the life of `translations`. */
void gbi_translator_use(translator_t *translator, cpu_t *cpu, translations_t *translations,
                        const uint8_t *const rom[ROM_QUARTERS], size_t rom_size);

cpu_exit_t gbi_translator_run(translator_t *translator, cycles_t until);

/* Whether the warm-up is over, and the host has allowed it. */
static inline bool translator_is_at_work(const translator_t *translator)
{
    return translator->native.cache != NULL;
}

#endif
