/* Gain and reference voltages are left out: a supplied image has been through an exposure control already. The game's
 * own control settles on the exposure time alone. */
#include "sensor.h"

#include <gbcore/cartridge.h>
#include <string.h>

#include "base/compiler.h"

enum { EDGES_HORIZONTAL = 0x20, EDGES_VERTICAL = 0x40, RATIO_INVERTS = 0x08, RATIO_EDGES_ONLY = 0x80 };
enum { FILTER_NEGATIVE, FILTER_POSITIVE };
enum { MID_GREY = 128, TILE_SIZE = 16, THRESHOLDS = 3 };

/* At this exposure, mid-grey gives the middle voltage. Eight levels of the scene make one of the controller's. */
enum { NOMINAL_EXPOSURE = 0x300, LEVELS_PER_STEP = 8 };

/* How far a pixel's voltage is from the middle, in levels of the scene. The image's edges repeat outwards. */
static int charge_at(const uint8_t *registers, const uint8_t *scene, int x, int y)
{
    x = MAX(0, MIN(x, GB_CAMERA_WIDTH - 1));
    y = MAX(0, MIN(y, GB_CAMERA_HEIGHT - 1));
    int light = scene ? scene[y * GB_CAMERA_WIDTH + x] : MID_GREY;
    int charge = MIN(light * exposure_of(registers) / NOMINAL_EXPOSURE - MID_GREY, MID_GREY * LEVELS_PER_STEP - 1);
    return registers[CAMERA_RATIO] & RATIO_INVERTS ? -charge : charge;
}

static int enhanced_at(const uint8_t *registers, const uint8_t *scene, int x, int y)
{
    static const uint8_t quarters[] = {2, 3, 4, 5, 8, 12, 16, 20};
    int centre = charge_at(registers, scene, x, y);
    int edge = 0;
    for (int side = -1; side <= 1; side += 2) {
        if (registers[CAMERA_EDGES] & EDGES_HORIZONTAL) edge += centre - charge_at(registers, scene, x + side, y);
        if (registers[CAMERA_EDGES] & EDGES_VERTICAL) edge += centre - charge_at(registers, scene, x, y + side);
    }
    edge = edge * quarters[registers[CAMERA_RATIO] >> 4 & 7] / 4;
    return registers[CAMERA_RATIO] & RATIO_EDGES_ONLY ? edge : centre + edge;
}

/* The last stage works on whole rows, unless vertical enhancement has taken it over. */
static int level_at(const uint8_t *registers, const uint8_t *scene, int x, int y)
{
    int filter = registers[CAMERA_EDGES] & EDGES_EXCLUSIVE ? FILTER_POSITIVE : registers[CAMERA_TRIGGER] >> 1;
    int value = enhanced_at(registers, scene, x, y);
    if (filter == FILTER_NEGATIVE) value = -value;
    if (filter > FILTER_POSITIVE) value -= enhanced_at(registers, scene, x, y + 1);
    return MAX(0, MIN(MID_GREY + value / LEVELS_PER_STEP, UINT8_MAX));
}

void gbi_sensor_capture(const uint8_t *registers, const uint8_t *scene, uint8_t *tiles)
{
    memset(tiles, 0, GB_CAMERA_WIDTH * GB_CAMERA_HEIGHT / 4);
    for (int y = 0; y < GB_CAMERA_HEIGHT; y++) {
        for (int x = 0; x < GB_CAMERA_WIDTH; x++) {
            const uint8_t *thresholds = &registers[CAMERA_MATRIX + (y % 4 * 4 + x % 4) * THRESHOLDS];
            int level = level_at(registers, scene, x, y);
            int passed = 0;
            while (passed < THRESHOLDS && level >= thresholds[passed]) passed++;
            int shade = THRESHOLDS - passed;
            uint8_t *planes = &tiles[(y / 8 * (GB_CAMERA_WIDTH / 8) + x / 8) * TILE_SIZE + y % 8 * 2];
            planes[0] |= (shade & 1) << (7 - x % 8);
            planes[1] |= (shade >> 1) << (7 - x % 8);
        }
    }
}
