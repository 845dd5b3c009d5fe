#ifndef TOOLS_FORMATS_GENESIS_H
#define TOOLS_FORMATS_GENESIS_H

#include "formats/format.h"

/* Appends the GST form of any Genesis state, whose contents it alters on the way. */
void genesis_write_gst(struct contents *contents, struct bytes *gst);

#endif
