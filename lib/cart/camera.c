/* The Game Boy Camera's controller. A capture is made as it starts, since the RAM cannot be read until it ends. */
#include <stdlib.h>
#include <string.h>

#include "mapper.h"
#include "sensor.h"

enum { SHOWS_REGISTERS = 0x10, REGISTER_MIRROR = 0x80, PHOTO_OFFSET = 0x100 };
/* In machine cycles. */
enum { CAPTURE_TIME = 32446, EXTRA_ROWS_TIME = 512, EXPOSURE_STEP_TIME = 16 };
enum { LONGEST_CAPTURE = (CAPTURE_TIME + EXTRA_ROWS_TIME + EXPOSURE_STEP_TIME * UINT16_MAX) * M_CYCLE };

static bool is_busy(const camera_t *camera)
{
    return camera->registers[CAMERA_TRIGGER] & TRIGGER_BUSY;
}

static void sync_capture(gb_t *gb)
{
    camera_t *camera = &gb->m.cart.camera;
    cycles_t elapsed = gb->m.clock.now - camera->synced_at;
    camera->synced_at = gb->m.clock.now;
    if (!is_busy(camera) || elapsed < 0) return;
    camera->cycles_left -= (uint32_t)MIN(elapsed, (cycles_t)camera->cycles_left);
    if (!camera->cycles_left) camera->registers[CAMERA_TRIGGER] &= ~TRIGGER_BUSY;
}

/* A capture can end with the windows still shut. Then read_port and write_port stand in until the next bank switch. */
static void map(gb_t *gb)
{
    const cart_t *cart = &gb->m.cart;
    bool shows_ram = !(cart->ram_bank & SHOWS_REGISTERS) && !is_busy(&cart->camera);
    map_usual(gb, shows_ram, shows_ram && cart->ram_enabled);
}

static void control(gb_t *gb, uint16_t address, uint8_t value)
{
    cart_t *cart = &gb->m.cart;
    sync_capture(gb);
    if (register_at(address) == AT_0000) cart->ram_enabled = enables_ram(value);
    if (register_at(address) == AT_2000) cart->rom_bank = value & 0x3F;
    if (register_at(address) == AT_4000) cart->ram_bank = value & 0x1F;
    map(gb);
}

static uint8_t *locate(gb_t *gb, uint16_t address)
{
    return gb->m.cart.ram_bank & SHOWS_REGISTERS ? NULL : ram_byte_at(gb, gb->m.cart.ram_bank, address);
}

static uint8_t read_port(gb_t *gb, uint16_t address)
{
    const camera_t *camera = &gb->m.cart.camera;
    sync_capture(gb);
    const uint8_t *ram = locate(gb, address);
    if (ram) return is_busy(camera) ? 0 : *ram;
    return address % REGISTER_MIRROR == CAMERA_TRIGGER ? camera->registers[CAMERA_TRIGGER] : 0;
}

static void start_capture(gb_t *gb)
{
    camera_t *camera = &gb->m.cart.camera;
    const uint8_t *registers = camera->registers;
    int extra_rows = registers[CAMERA_EDGES] & EDGES_EXCLUSIVE ? 0 : EXTRA_ROWS_TIME;
    camera->cycles_left = (uint32_t)(CAPTURE_TIME + extra_rows + EXPOSURE_STEP_TIME * exposure_of(registers)) * M_CYCLE;
    gbi_sensor_capture(registers, gb->slot.camera_image, gb->cart_ram + PHOTO_OFFSET);
}

static void write_port(gb_t *gb, uint16_t address, uint8_t value)
{
    camera_t *camera = &gb->m.cart.camera;
    sync_capture(gb);
    uint8_t *ram = locate(gb, address);
    unsigned index = address % REGISTER_MIRROR;
    if (ram) {
        if (gb->m.cart.ram_enabled && !is_busy(camera)) *ram = value;
    } else if (index == CAMERA_TRIGGER) {
        /* A capture that was paused goes on with its old settings. */
        camera->registers[index] = value & TRIGGER_BITS;
        if (is_busy(camera) && !camera->cycles_left) start_capture(gb);
    } else if (index < CAMERA_REGISTERS) {
        camera->registers[index] = value;
    }
}

static void power_on(gb_t *gb)
{
    gb->m.cart.camera = (camera_t){.synced_at = gb->m.clock.now};
}

gb_status_t gb_set_camera_image(gb_t *gb, const uint8_t *pixels, size_t pitch, size_t size)
{
    if (!cart_has(gb, GB_ROM_CAMERA)) return gbi_fail(gb, GB_ERROR_UNSUPPORTED, "The cartridge has no camera.");
    if (!pitch) pitch = GB_CAMERA_WIDTH;
    if (pitch < GB_CAMERA_WIDTH || size < GB_CAMERA_WIDTH || (size - GB_CAMERA_WIDTH) / pitch < GB_CAMERA_HEIGHT - 1)
        return gbi_fail(gb, GB_ERROR_ARGUMENT, "%zu bytes with a pitch of %zu hold no image of %d by %d pixels.", size,
                        pitch, GB_CAMERA_WIDTH, GB_CAMERA_HEIGHT);
    if (!gb->slot.camera_image) gb->slot.camera_image = malloc((size_t)GB_CAMERA_WIDTH * GB_CAMERA_HEIGHT);
    if (!gb->slot.camera_image) return gbi_fail(gb, GB_ERROR_NO_MEMORY, "There is no memory for the camera's image.");
    for (size_t y = 0; y < GB_CAMERA_HEIGHT; y++)
        memcpy(gb->slot.camera_image + y * GB_CAMERA_WIDTH, pixels + y * pitch, GB_CAMERA_WIDTH);
    return GB_OK;
}

static const field_t fields[] = {
    CYCLE_FIELD(camera_t, synced_at, 0),
    FIELD(camera_t, cycles_left, LONGEST_CAPTURE),
    ARRAY_FIELD(camera_t, registers, ANY_VALUE),
};

static const section_t section = CART_SECTION(camera, fields);

const mapper_t gbi_camera = {.name = "camera",
                             .map = map,
                             .control = control,
                             .list_writes = list_usual_writes,
                             .read = read_port,
                             .write = write_port,
                             .locate = locate,
                             .power_on = power_on,
                             .sync = sync_capture,
                             .section = &section};
