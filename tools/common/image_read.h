/* Reading a PNG or binary PPM file. */
#ifndef TOOLS_COMMON_IMAGE_READ_H
#define TOOLS_COMMON_IMAGE_READ_H

#include "screenshot.h"

/* Knows the format by its content. The caller frees the pixels in any case. */
bool image_read(const char *path, struct image *image);

#endif
