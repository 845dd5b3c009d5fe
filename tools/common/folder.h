/* Writing files whose names the user did not choose. */
#ifndef TOOLS_COMMON_FOLDER_H
#define TOOLS_COMMON_FOLDER_H

#include "bytes.h"

bool is_same_file(const char *path, const char *other_path);

/* Makes `folder` if need be, and writes `name` in it, unless that would replace the file `input`. */
bool write_in_folder(const char *folder, const char *name, const struct bytes *bytes, const char *input);

#endif
