/* The NES has no palette: a colour is a square wave of the video signal, which this decodes as a television would. */
#include "formats/nes_screen.h"

#include "common/message.h"

#include <math.h>
#include <stdlib.h>

enum { WIDTH = 256, HEIGHT = 240, HUES = 12, WHITE_HUE = 0, DARK_HUE = 13, YELLOW_HUE = 8 };

/* The wave's two levels for each brightness, with black at 0 and white at 1. */
static const double low_levels[] = {-0.116, 0.0, 0.307, 0.715};
static const double high_levels[] = {0.397, 0.681, 1.0, 1.0};

static void decode(uint8_t color, uint8_t *rgb)
{
    int hue = color & 0x0F;
    int brightness = color >> 4 & 3;
    double low = hue == WHITE_HUE ? high_levels[brightness] : hue > DARK_HUE ? 0 : low_levels[brightness];
    double high = hue < DARK_HUE ? high_levels[brightness] : low;
    double luma = (low + high) / 2;
    double chroma = (high - low) / 2;
    double phase = M_PI + (hue - YELLOW_HUE) * 2 * M_PI / HUES; /* yellow is in step with the colour burst, at -U */
    double u = chroma * cos(phase);
    double v = chroma * sin(phase);
    const double channels[PIXEL_SIZE] = {luma + 1.140 * v, luma - 0.395 * u - 0.581 * v, luma + 2.032 * u};
    for (int i = 0; i < PIXEL_SIZE; i++) rgb[i] = (uint8_t)lround(fmin(fmax(channels[i], 0), 1) * UINT8_MAX);
}

struct image nes_screen(const struct contents *contents)
{
    const struct region *buffer = find_region(contents, "back_buffer");
    if (!buffer || buffer->bytes.size < WIDTH * HEIGHT) return (struct image){0};
    struct image image = {WIDTH, HEIGHT, checked(malloc(WIDTH * HEIGHT * PIXEL_SIZE))};
    for (size_t i = 0; i < WIDTH * HEIGHT; i++) decode(buffer->bytes.data[i], image.pixels + i * PIXEL_SIZE);
    return image;
}
