/* What the holder of a ROM's bytes keeps for the translator, on behalf of all the handles that run them. It starts as
 * zeros. */
#ifndef GBI_BASE_TRANSLATIONS_H
#define GBI_BASE_TRANSLATIONS_H

#include <stdatomic.h>

struct cache;

typedef struct {
    struct cache *_Atomic cache; /* NULL until it is worth making */
    void (*destroy)(struct cache *cache);
    atomic_uint ticks_run;  /* until then */
    atomic_bool is_refused; /* by the host */
} translations_t;

/* Once no handle uses them. */
static inline void translations_free(translations_t *translations)
{
    if (translations->cache) translations->destroy(translations->cache);
}

#endif
