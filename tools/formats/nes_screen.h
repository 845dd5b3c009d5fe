#ifndef TOOLS_FORMATS_NES_SCREEN_H
#define TOOLS_FORMATS_NES_SCREEN_H

#include "common/screenshot.h"
#include "formats/contents.h"

/* The picture in an FCEUX state, whose pixels the caller frees. They are NULL if the state has none. */
struct image nes_screen(const struct contents *contents);

#endif
