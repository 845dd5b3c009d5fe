#ifndef GBI_NAMES_H
#define GBI_NAMES_H

#include <stdbool.h>

/* Compares in any letter case, whatever the locale. */
bool gbi_is_name(const char *text, const char *lower_case_name);

#endif
