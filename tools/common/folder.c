#include "folder.h"

#include "message.h"
#include "output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool is_same_file(const char *path, const char *other_path)
{
    struct stat one;
    struct stat other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool write_in_folder(const char *folder, const char *name, const struct bytes *bytes, const char *input)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) return fail(folder, "cannot make the folder: %s", strerror(errno));
    char *path = format_string("%s/%s", folder, name);
    bool ok = is_same_file(path, input) ? fail(path, "this is the input; choose another folder")
                                        : write_file(path, bytes->data, bytes->size);
    free(path);
    return ok;
}
