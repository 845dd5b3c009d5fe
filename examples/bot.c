/* Plays the demo cartridge with no window, by reading its memory: gbcore-bot examples/demo/demo.gbc */
#include "demo/floe.h"

#include <gbcore/gbcore.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    static unsigned char bytes[32768];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    size_t size = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    if (file) fclose(file);
    gb_rom_t *rom = NULL;
    gb_t *gb = NULL;
    if (gb_rom_create(bytes, size, &rom) != GB_OK || gb_create(rom, NULL, &gb) != GB_OK) {
        fputs("Usage: gbcore-bot examples/demo/demo.gbc\n", stderr);
        return 2;
    }
    gb_set_outputs(gb, 0); /* nobody is watching, so draw nothing */
    for (int frame = 0; frame < 60 * 60; frame++) {
        int heading_for = gb_peek(gb, FLOE_Y) + (int8_t)gb_peek(gb, FLOE_VELOCITY) / 2;
        uint32_t swim = heading_for > gb_peek(gb, FLOE_GAP_Y) ? GB_BUTTON_A : 0;
        gb_set_buttons(gb, gb_peek(gb, FLOE_PHASE) == FLOE_PLAYING ? swim : GB_BUTTON_START);
        gb_run_frame(gb);
    }
    printf("%d points in a minute of play\n", gb_peek(gb, FLOE_SCORE) | gb_peek(gb, FLOE_SCORE + 1) << 8);
    gb_destroy(gb);
    gb_rom_release(rom);
    return 0;
}
