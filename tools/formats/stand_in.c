/* Lets the library open a state whose ROM is not at hand. */
#include "common/message.h"
#include "formats/state.h"

#include <stdlib.h>
#include <string.h>

enum { ROM_SIZE = 0x8000, BANK_SIZE = 0x4000, ENTRY = 0x100, HEADER_CGB = 0x143, USES_COLOR = 0x80 };
static const uint8_t endless_loop[] = {0x18, 0xFE}; /* JR to itself */

static gb_status_t create(const gb_state_info_t *info, gb_t **gb)
{
    uint8_t *image = checked(calloc(ROM_SIZE, 1));
    for (size_t bank = 0; bank < ROM_SIZE; bank += BANK_SIZE)
        memcpy(image + bank + ENTRY, endless_loop, sizeof endless_loop);
    image[HEADER_CGB] = USES_COLOR;
    gb_rom_t *rom = NULL;
    gb_config_t config = {.size = sizeof config, .model = info->model, .mapper = info->mapper};
    gb_status_t status = gb_rom_create(image, ROM_SIZE, &rom);
    if (status == GB_OK) status = gb_create(rom, &config, gb);
    gb_rom_release(rom);
    free(image);
    return status;
}

gb_t *stand_in_load(const struct file *file, bool quiet)
{
    gb_state_info_t info = {.size = sizeof info};
    gb_t *gb = NULL;
    gb_status_t status = gb_state_get_info(file->bytes.data, file->bytes.size, &info);
    if (status == GB_OK) status = create(&info, &gb);
    if (status == GB_OK) status = gb_load_state(gb, GB_LOAD_ANY_ROM, file->bytes.data, file->bytes.size);
    if (status == GB_OK) return gb;
    if (!quiet) fail(file->path, "%s", gb ? gb_last_error(gb) : gb_status_string(status));
    gb_destroy(gb);
    return NULL;
}

void stand_in_park(gb_t *gb)
{
    gb_set_registers(gb, &(gb_registers_t){.size = sizeof(gb_registers_t), .pc = ENTRY});
}
