#include "image_read.h"

#include "bytes.h"
#include "message.h"

#include <ctype.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SIDE = 8192, FILE_SIZE_LIMIT = 64 << 20 };

static bool allocate(const char *path, struct image *image, unsigned width, unsigned height)
{
    if (!width || !height || width > LONGEST_SIDE || height > LONGEST_SIDE)
        return fail(path, "each side of a picture must have 1 to %d pixels", LONGEST_SIDE);
    *image = (struct image){width, height, checked(calloc((size_t)width * height, PIXEL_SIZE))};
    return true;
}

static bool read_png(const char *path, const struct bytes *file, struct image *image)
{
    static const png_color white = {UINT8_MAX, UINT8_MAX, UINT8_MAX};
    png_image png = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&png, file->data, file->size))
        return fail(path, "is a damaged PNG file: %s", png.message);
    png.format = PNG_FORMAT_RGB;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    bool ok =
        allocate(path, image, png.width, png.height) && (png_image_finish_read(&png, &white, image->pixels, 0, NULL) ||
                                                         fail(path, "is a damaged PNG file: %s", png.message));
    png_image_free(&png);
    return ok;
}

/* The next number of a PPM header, or 0. One that is too large stays too large. */
static unsigned take_number(const struct bytes *file, size_t *at)
{
    for (bool in_comment = false; *at < file->size; ++*at) {
        uint8_t byte = file->data[*at];
        in_comment = byte == '#' || (in_comment && byte != '\n');
        if (!in_comment && !isspace(byte)) break;
    }
    unsigned number = 0;
    for (; *at < file->size && isdigit(file->data[*at]); ++*at)
        if (number <= LONGEST_SIDE) number = number * 10 + file->data[*at] - '0';
    return number;
}

static bool read_ppm(const char *path, const struct bytes *file, struct image *image)
{
    size_t at = strlen("P6");
    unsigned width = take_number(file, &at);
    unsigned height = take_number(file, &at);
    if (take_number(file, &at) != UINT8_MAX) return fail(path, "is not a PPM file with 8 bits a channel");
    size_t size = (size_t)width * height * PIXEL_SIZE;
    if (file->size - at <= size) return fail(path, "is cut off");
    if (!allocate(path, image, width, height)) return false;
    memcpy(image->pixels, file->data + at + 1, size);
    return true;
}

bool image_read(const char *path, struct image *image)
{
    struct bytes file;
    *image = (struct image){0};
    if (!read_file(path, FILE_SIZE_LIMIT, &file)) return false;
    bool ok = bytes_start_with(&file, "\x89PNG", 4) ? read_png(path, &file, image)
              : bytes_start_with(&file, "P6", 2)    ? read_ppm(path, &file, image)
                                                    : fail(path, "is neither a PNG nor a binary PPM file");
    bytes_free(&file);
    return ok;
}
