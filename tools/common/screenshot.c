#include "screenshot.h"

#include "bytes.h"
#include "message.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { COLOR_DIGITS = 6 };

bool parse_image_path(const char *option, const char *value, void *field)
{
    *(const char **)field = value;
    return has_extension(value, ".png") || has_extension(value, ".ppm") ||
           fail(option, "'%s' must end in .png or .ppm", value);
}

/* Reads "RRGGBB,RRGGBB,RRGGBB,RRGGBB", where each colour may start with #. */
static bool parse_shades(const char *text, uint32_t shades[4])
{
    for (int i = 0; i < 4; i++) {
        text += strspn(text, " #");
        if (strspn(text, "0123456789abcdefABCDEF") != COLOR_DIGITS) return false;
        shades[i] = (uint32_t)strtoul(text, NULL, 16);
        text += COLOR_DIGITS;
        if (*text++ != (i < 3 ? ',' : '\0')) return false;
    }
    return true;
}

static bool parse_palette(const char *option, const char *value, void *field)
{
    static const struct {
        const char *name;
        const char *shades;
    } presets[] = {
        {"grey", "FFFFFF,AAAAAA,555555,000000"},
        {"gray", "FFFFFF,AAAAAA,555555,000000"},
        {"green", "C4D88C,84A860,3C6848,102820"},
        {"pocket", "C8CCAC,909870,505840,1C2018"},
    };
    for (size_t i = 0; i < COUNT_OF(presets); i++)
        if (strcasecmp(value, presets[i].name) == 0) value = presets[i].shades;
    struct palette *palette = field;
    palette->chosen = true;
    return parse_shades(value, palette->shades) ||
           fail(option, "'%s' is not grey, green, pocket, or four colours such as %s", value, presets[0].shades);
}

static bool parse_correction(const char *option, const char *value, void *field)
{
    bool lcd = strcasecmp(value, "lcd") == 0;
    *(gb_color_correction_t *)field = lcd ? GB_COLOR_LCD : GB_COLOR_RAW;
    return lcd || strcasecmp(value, "raw") == 0 || fail(option, "'%s' is not raw or lcd", value);
}

#define FIELD(name) offsetof(struct screenshot_settings, name)
const struct option screenshot_options[] = {
    {"--screenshot", "FILE", parse_image_path, FIELD(path), "write the last finished frame as .png or .ppm"},
    {"--border", NULL, parse_flag, FIELD(border), "make it 256x224, as a Super Game Boy shows it"},
    {"--palette", "COLORS", parse_palette, FIELD(palette), "grey (default), green, pocket, or four times RRGGBB"},
    {"--color-correction", "MODE", parse_correction, FIELD(correction), "raw (default) or lcd, for colour models"},
    {0},
};

static size_t image_size(const struct image *image)
{
    return (size_t)image->width * image->height * PIXEL_SIZE;
}

static struct image capture(gb_t *gb, bool border)
{
    struct image image = {border ? GB_BORDER_WIDTH : GB_SCREEN_WIDTH, border ? GB_BORDER_HEIGHT : GB_SCREEN_HEIGHT,
                          NULL};
    image.pixels = checked(calloc(image_size(&image), 1));
    (border ? gb_get_bordered_picture : gb_get_picture)(gb, GB_PIXEL_RGB24, image.pixels, 0, image_size(&image));
    return image;
}

static bool write_png(const struct image *image, struct output *output)
{
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = image->width, .height = image->height, .format = PNG_FORMAT_RGB};
    if (png_image_write_to_stdio(&png, output->file, 0, image->pixels, 0, NULL)) return true;
    /* output_commit() knows more than libpng does about a failed write. */
    return ferror(output->file) || fail(output->path, "cannot write: %s", png.message);
}

bool image_write(const struct image *image, struct output *output)
{
    if (!has_extension(output->path, ".ppm")) return write_png(image, output) && output_commit(output);
    fprintf(output->file, "P6\n%u %u\n255\n", image->width, image->height);
    fwrite(image->pixels, 1, image_size(image), output->file);
    return output_commit(output);
}

struct image screenshot_take(gb_t *gb, const struct screenshot_settings *settings)
{
    if (settings->palette.chosen) gb_set_shades(gb, GB_SHADES_ALL, settings->palette.shades);
    gb_set_color_correction(gb, settings->correction);
    return capture(gb, settings->border);
}

bool screenshot_write(gb_t *gb, const struct screenshot_settings *settings, struct output *output)
{
    struct image image = screenshot_take(gb, settings);
    bool ok = image_write(&image, output);
    free(image.pixels);
    return ok;
}
