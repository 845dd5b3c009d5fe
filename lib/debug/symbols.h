/* A table of symbols. */
#ifndef GBI_DEBUG_SYMBOLS_H
#define GBI_DEBUG_SYMBOLS_H

#include <gbcore/gbcore.h>

struct gb_symbols {
    char *text; /* holds the names */
    size_t count;
    gb_symbol_t *by_place;
    gb_symbol_t *by_name; /* the same again */
};

/* Orders the symbols that have been put in `by_place`, and makes `by_name`. False without memory. */
bool gbi_symbols_index(gb_symbols_t *symbols);

#endif
