/* A link's life, and the state of the pair. */
#include "accessory/link.h"

#include <stdlib.h>

#include "accessory/parcel.h"

#define MAGIC "GBCLINKS"

/* Two seconds, which is far more than a console ever leads by. */
enum { LATEST = 1 << 24 };
enum { PART_ENDS = 0, PART_CONSOLES = 2, PART_COUNT = 4 };

static const field_t fields[] = {
    FIELD(link_end_t, reached, LATEST),     FIELD(link_end_t, has_news, 1),     FIELD(link_end_t, is_waiting, 1),
    FIELD(link_end_t, data, 0xFF),          FIELD(link_end_t, led, 1),          FIELD(link_end_t, first_bit_at, LATEST),
    FIELD(link_end_t, last_bit_at, LATEST), FIELD(link_end_t, byte_at, LATEST), FIELD(link_end_t, byte, 0xFF),
    FIELD(link_end_t, light_at, LATEST),
};
static const section_t end_section = {"end", 0, COUNT_OF(fields), fields};

static bool has_no_ports(const gb_t *gb)
{
    return gb->model == GB_MODEL_SGB || gb->model == GB_MODEL_SGB_PAL;
}

static void darken(gb_link_t *link)
{
    for (int side = 0; side < 2 && link->media & GB_LINK_INFRARED; side++)
        gb_set_infrared_light(link->consoles[side], false);
}

gb_status_t gb_link_create(gb_t *first, gb_t *second, uint32_t media, gb_link_t **link)
{
    if (first == second) return gbi_fail(first, GB_ERROR_ARGUMENT, "A console cannot be linked to itself.");
    if (!media || media & ~(uint32_t)(GB_LINK_CABLE | GB_LINK_INFRARED))
        return gbi_fail(first, GB_ERROR_ARGUMENT, "A link needs a cable, infrared or both, and nothing else.");
    if (has_no_ports(first) || has_no_ports(second))
        return gbi_fail(first, GB_ERROR_UNSUPPORTED, "The first Super Game Boy has no link port; the sgb2 has one.");
    gb_link_t *made = malloc(sizeof *made);
    if (!made) return gbi_fail(first, GB_ERROR_NO_MEMORY, "There is not enough memory for a link.");
    *made = (gb_link_t){{first, second}, media, {{.has_news = true}, {.has_news = true}}};
    darken(made);
    *link = made;
    return GB_OK;
}

void gb_link_destroy(gb_link_t *link)
{
    if (link) darken(link);
    free(link);
}

size_t gb_link_state_size(const gb_link_t *link)
{
    return PARCEL_HEADER_SIZE + 2 * (gbi_parcel_fields_size(&end_section) + PART_HEADER_SIZE) +
           gb_state_size(link->consoles[0]) + gb_state_size(link->consoles[1]);
}

gb_status_t gb_link_save_state(gb_link_t *link, void *buffer, size_t capacity)
{
    size_t size = gb_link_state_size(link);
    if (capacity < size)
        return gbi_fail(link->consoles[0], GB_ERROR_BUFFER_TOO_SMALL,
                        "The pair's state needs %zu bytes, and the buffer has %zu.", size, capacity);
    uint8_t *at = (uint8_t *)buffer + PARCEL_HEADER_SIZE;
    for (int side = 0; side < 2; side++) {
        link_collect_news(link, side);
        gbi_parcel_add_fields(&at, &end_section, &link->ends[side]);
    }
    for (int side = 0; side < 2; side++) {
        size_t state_size = gb_state_size(link->consoles[side]);
        gb_save_state_to_buffer(link->consoles[side], gbi_parcel_add(&at, state_size), state_size, NULL);
    }
    gbi_parcel_seal(buffer, size, MAGIC);
    return GB_OK;
}

/* The second state is tried on a clone, so that the first console changes only if both will. */
static gb_status_t load_consoles(gb_t *first, gb_t *second, const part_t *states)
{
    gb_t *clone = NULL;
    gb_status_t status = gb_clone(second, &clone);
    if (status == GB_OK) status = gb_load_state_from_buffer(clone, states[1].bytes, states[1].size);
    if (status != GB_OK) gbi_fail(first, status, "The second console: %s", gb_last_error(clone ? clone : second));
    gb_destroy(clone);
    if (status == GB_OK) status = gb_load_state_from_buffer(first, states[0].bytes, states[0].size);
    return status == GB_OK ? gb_load_state_from_buffer(second, states[1].bytes, states[1].size) : status;
}

gb_status_t gb_link_load_state(gb_link_t *link, const void *buffer, size_t size)
{
    gb_t *first = link->consoles[0];
    part_t parts[PART_COUNT];
    problem_t problem;
    gb_status_t status = gbi_parcel_open((part_t){buffer, size}, MAGIC, parts, PART_COUNT, &problem);
    if (status != GB_OK) return gbi_fail(first, status, "%s", problem.text);
    link_end_t ends[2] = {0};
    for (int side = 0; side < 2; side++)
        if (!gbi_parcel_read_fields(parts[PART_ENDS + side], &end_section, &ends[side]))
            return gbi_fail(first, GB_ERROR_CORRUPT, "A field of the link's state is out of range.");

    status = load_consoles(first, link->consoles[1], parts + PART_CONSOLES);
    for (int side = 0; side < 2 && status == GB_OK; side++) {
        link->ends[side] = ends[side];
        link->consoles[side]->port.changed = false;
    }
    return status;
}
