#include "snapshot.h"

#include <string.h>

#include "apu/sound_tail.h"
#include "parts.h"

identity_t gbi_identity_of(const gb_t *gb)
{
    enum { LAYOUT_MARK = 0x6B000000 };
    const gb_rom_info_t *rom = &gb->slot.info;
    return (identity_t){LAYOUT_MARK + GB_VERSION + sizeof gb->m, rom->crc32, rom->rom_size, rom->mapper, gb->model};
}

gb_status_t gbi_check_identity(gb_t *gb, const identity_t *identity)
{
    identity_t own = gbi_identity_of(gb);
    if (identity->layout != own.layout)
        return gbi_fail(gb, GB_ERROR_NOT_A_STATE, "This is no snapshot of this library.");
    if (identity->rom_crc32 != own.rom_crc32 || identity->rom_size != own.rom_size || identity->mapper != own.mapper)
        return gbi_fail(gb, GB_ERROR_WRONG_ROM, "The snapshot is of another ROM or mapper.");
    if (identity->model != own.model) return gbi_fail(gb, GB_ERROR_WRONG_MODEL, "The snapshot is of another model.");
    return GB_OK;
}

void gbi_restore_image(gb_t *gb, const uint8_t *image)
{
    if (gb->sound.playing) gbi_sync(gb); /* so that the sound up to now is made */
    memcpy(&gb->m, image, sizeof gb->m);
    gbi_cart_load_ram(gb, image + sizeof gb->m);
    gbi_rebuild(gb);
}

/* Unlike an image, a snapshot leaves out the banks that the model lacks. */
size_t gb_snapshot_size(const gb_t *gb)
{
    parts_t parts = gbi_state_parts(gb);
    size_t size = sizeof(identity_t) + MACHINE_FIELDS_SIZE;
    for (size_t i = 0; i < parts.memory_count; i++) size += parts.memories[i].size;
    for (size_t i = 0; i < OUTPUT_COUNT; i++) size += sizeof(uint32_t) + gbi_outputs[i].capacity(gb);
    return size;
}

static uint8_t *append(uint8_t *at, const void *bytes, size_t size)
{
    return (uint8_t *)memcpy(at, bytes, size) + size;
}

static const uint8_t *take(const uint8_t *at, void *bytes, size_t size)
{
    memcpy(bytes, at, size);
    return at + size;
}

gb_status_t gb_save_snapshot(gb_t *gb, void *buffer, size_t capacity)
{
    size_t size = gb_snapshot_size(gb);
    if (capacity < size)
        return gbi_fail(gb, GB_ERROR_BUFFER_TOO_SMALL, "The snapshot needs %zu bytes, and the buffer has %zu.", size,
                        capacity);
    gbi_sync(gb);
    identity_t identity = gbi_identity_of(gb);
    parts_t parts = gbi_state_parts(gb);
    uint8_t *at = append(buffer, &identity, sizeof identity);
    at = append(at, &gb->m, MACHINE_FIELDS_SIZE);
    for (size_t i = 0; i < parts.memory_count; i++)
        at = append(at, memory_bytes(gb, &parts.memories[i]), parts.memories[i].size);
    for (size_t i = 0; i < OUTPUT_COUNT; i++, at += sizeof(uint32_t) + get_le32(at))
        put_le32(at, (uint32_t)gbi_outputs[i].save(gb, at + sizeof(uint32_t)));
    return GB_OK;
}

gb_status_t gbi_check_snapshot(gb_t *gb, const void *buffer, size_t size)
{
    identity_t identity;
    if (size < sizeof identity) return gbi_fail(gb, GB_ERROR_NOT_A_STATE, "This is too short to be a snapshot.");
    take(buffer, &identity, sizeof identity);
    gb_status_t status = gbi_check_identity(gb, &identity);
    if (status != GB_OK) return status;
    return size < gb_snapshot_size(gb) ? gbi_fail(gb, GB_ERROR_CORRUPT, "The snapshot is cut off.") : GB_OK;
}

gb_status_t gb_load_snapshot(gb_t *gb, const void *buffer, size_t size)
{
    gb_status_t status = gbi_check_snapshot(gb, buffer, size);
    if (status != GB_OK) return status;

    if (gb->sound.playing) gbi_sync(gb);
    parts_t parts = gbi_state_parts(gb);
    const uint8_t *at = take((const uint8_t *)buffer + sizeof(identity_t), &gb->m, MACHINE_FIELDS_SIZE);
    for (size_t i = 0; i < parts.memory_count; at += parts.memories[i++].size) {
        if (i == MEMORY_CART_RAM)
            gbi_cart_load_ram(gb, at);
        else
            take(at, memory_bytes(gb, &parts.memories[i]), parts.memories[i].size);
    }
    gbi_rebuild(gb);
    for (size_t i = 0; i < OUTPUT_COUNT; i++, at += sizeof(uint32_t) + get_le32(at))
        gbi_outputs[i].load(gb, at + sizeof(uint32_t), get_le32(at));
    return GB_OK;
}

static gb_status_t copy_settings(gb_t *clone, const gb_t *gb)
{
    clone->outputs = gb->outputs;
    clone->interpreter.stop_opcode = gb->interpreter.stop_opcode;
    clone->sound.muted = gb->sound.muted;
    gb_set_layers(clone, gb_get_layers(gb));
    gb_status_t status = gb_set_sample_rate(clone, gb->sound.sample_rate);
    if (status == GB_OK) status = gbi_cheats_copy(clone, gb);
    if (status != GB_OK || !gb->slot.camera_image) return status;
    return gb_set_camera_image(clone, gb->slot.camera_image, 0, (size_t)GB_CAMERA_WIDTH * GB_CAMERA_HEIGHT);
}

gb_status_t gb_clone(gb_t *gb, gb_t **clone)
{
    gb_config_t config = {
        .size = sizeof config,
        .model = gb->model,
        .mapper = gb->slot.info.mapper,
        .flags = gb->reference ? GB_CONFIG_REFERENCE : 0,
        .seed = gb->seed,
        .boot_rom = gb->boot_rom,
        .boot_rom_size = gb->is_cgb ? CGB_BOOT_ROM_SIZE : DMG_BOOT_ROM_SIZE,
    };
    gb_t *made = NULL;
    if (gb_create(gb->slot.rom, &config, &made) != GB_OK || copy_settings(made, gb) != GB_OK) {
        gb_destroy(made);
        return gbi_fail(gb, GB_ERROR_NO_MEMORY, "There is not enough memory for a clone.");
    }
    gbi_sync(gb);
    gbi_picture_copy(made, gb);
    gbi_restore_image(made, image_of(gb));
    made->interpreter.stopped_at = gb->interpreter.stopped_at;
    uint8_t tail[SOUND_TAIL_SIZE];
    gbi_sound_tail_load(made, tail, gbi_sound_tail_save(gb, tail));
    *clone = made;
    return GB_OK;
}
