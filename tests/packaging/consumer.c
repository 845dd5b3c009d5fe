/* A program that knows gbcore only by its installed headers. It is valid as C99 and as C++. */
#include <gbcore/gbcore.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    static unsigned char image[1 << 20];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) return 2;
    size_t size = fread(image, 1, sizeof image, file);
    fclose(file);

    gb_rom_t *rom = NULL;
    gb_t *gb = NULL;
    if (gb_version() != GB_VERSION) return 1;
    if (gb_rom_create(image, size, &rom) != GB_OK || gb_create(rom, NULL, &gb) != GB_OK) return 1;
    for (int frame = 0; frame < 60; frame++) gb_run_frame(gb);
    printf("gbcore %s ran %d frames\n", gb_version_string(), (int)gb_frame_count(gb));
    gb_destroy(gb);
    gb_rom_release(rom);
    return 0;
}
