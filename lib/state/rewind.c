/* The latest moment is kept whole. Each earlier one is the bytes that it had where the next one differs, in a ring.
 * A scrolling picture would be most of those bytes, so pictures are not kept: a spare console draws them again. */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "snapshot.h"

/* A difference is a list of changed words: how many were skipped, a bit for each changed byte, and those bytes. */
enum { WORD = 8, LINE = 8 * WORD, LONG_SKIP = 0xFF, LONG_SKIP_SIZE = 1 + sizeof(uint32_t) };
/* In the ring it has its length at both ends, since it may leave by either. */
enum { LENGTH_SIZE = sizeof(uint32_t), FRAMING = 2 * LENGTH_SIZE };
enum { LONGEST_REPLAY = 60 /* frames */ };

struct gb_rewind {
    identity_t identity;
    gb_t *painter;
    size_t count;
    size_t image_size;
    uint8_t *latest;
    uint8_t *scratch; /* holds one framed difference, or a picture */
    uint8_t *ring;
    size_t capacity;
    size_t start; /* of the oldest difference */
    size_t used;
};

static size_t scratch_size(size_t image_size)
{
    return MAX((image_size / WORD + 1) * (WORD + 2) + FRAMING, PICTURE_STATE_SIZE);
}

gb_status_t gb_rewind_create(gb_t *gb, size_t budget, gb_rewind_t **rewind)
{
    size_t size = image_size(gb);
    size_t painter_size = offsetof(gb_t, m) + size + CGB_BOOT_ROM_SIZE + (size_t)GB_CAMERA_WIDTH * GB_CAMERA_HEIGHT;
    size_t fixed = sizeof **rewind + size + scratch_size(size);
    size_t least = painter_size + fixed + scratch_size(size);
    if (budget < least)
        return gbi_fail(gb, GB_ERROR_ARGUMENT, "Rewinding this game needs at least %zu bytes, not %zu.", least, budget);

    gb_t *painter = NULL;
    gb_rewind_t *made = malloc(budget - painter_size);
    if (!made || gb_clone(gb, &painter) != GB_OK) {
        free(made);
        return gbi_fail(gb, GB_ERROR_NO_MEMORY, "There are not %zu bytes of memory for rewinding.", budget);
    }
    gb_set_sample_rate(painter, 0);
    gb_set_outputs(painter, GB_OUTPUT_PICTURE);
    gb_set_stop_opcode(painter, NO_STOP_OPCODE);
    gb_clear_cheats(painter);
    uint8_t *latest = (uint8_t *)(made + 1);
    *made = (gb_rewind_t){
        .identity = gbi_identity_of(gb),
        .painter = painter,
        .image_size = size,
        .latest = latest,
        .scratch = latest + size,
        .ring = latest + size + scratch_size(size),
        .capacity = budget - painter_size - fixed,
    };
    *rewind = made;
    return GB_OK;
}

void gb_rewind_destroy(gb_rewind_t *rewind)
{
    if (!rewind) return;
    gb_destroy(rewind->painter);
    free(rewind);
}

size_t gb_rewind_count(const gb_rewind_t *rewind)
{
    return rewind->count;
}

void gb_rewind_clear(gb_rewind_t *rewind)
{
    rewind->count = rewind->used = 0;
}

static uint8_t *encode_word(uint8_t *out, size_t skipped, uint8_t *old, const uint8_t *new, size_t size)
{
    *out = (uint8_t)MIN(skipped, LONG_SKIP);
    if (skipped >= LONG_SKIP) put_le32(out + 1, (uint32_t)skipped);
    uint8_t *changed = out + (skipped >= LONG_SKIP ? LONG_SKIP_SIZE : 1);
    *changed = 0;
    out = changed + 1;
    for (size_t byte = 0; byte < size; byte++) {
        if (old[byte] == new[byte]) continue;
        *changed |= 1 << byte;
        *out++ = old[byte];
        old[byte] = new[byte];
    }
    return out;
}

static bool line_differs(const uint8_t *old, const uint8_t *new)
{
    uint64_t difference = 0;
    for (size_t at = 0; at < LINE; at += WORD) difference |= get_le64(old + at) ^ get_le64(new + at);
    return difference;
}

/* Brings `old` up to date, writes what undoes that, and returns its length. */
static size_t encode(uint8_t *old, const uint8_t *new, size_t size, uint8_t *difference)
{
    uint8_t *out = difference;
    size_t done = 0;
    for (size_t line = 0; line < size; line += LINE) {
        if (size - line >= LINE && !line_differs(old + line, new + line)) continue;
        for (size_t at = line; at < MIN(line + LINE, size); at += WORD) {
            if (size - at >= WORD && get_le64(old + at) == get_le64(new + at)) continue;
            out = encode_word(out, (at - done) / WORD, old + at, new + at, MIN(size - at, WORD));
            done = at + WORD;
        }
    }
    return (size_t)(out - difference);
}

static void undo(uint8_t *image, const uint8_t *difference, size_t length)
{
    size_t at = 0;
    for (const uint8_t *end = difference + length; difference < end; at += WORD) {
        bool is_long = *difference == LONG_SKIP;
        at += (size_t)WORD * (is_long ? get_le32(difference + 1) : *difference);
        difference += is_long ? LONG_SKIP_SIZE : 1;
        unsigned changed = *difference++;
        for (size_t byte = at; changed; byte++, changed >>= 1)
            if (changed & 1) image[byte] = *difference++;
    }
}

/* Offsets count from the oldest difference. */
static void read_ring(const gb_rewind_t *rewind, size_t offset, uint8_t *bytes, size_t size)
{
    size_t at = (rewind->start + offset) % rewind->capacity;
    size_t first = MIN(size, rewind->capacity - at);
    memcpy(bytes, rewind->ring + at, first);
    memcpy(bytes + first, rewind->ring, size - first);
}

static size_t read_length(const gb_rewind_t *rewind, size_t offset)
{
    uint8_t bytes[LENGTH_SIZE];
    read_ring(rewind, offset, bytes, sizeof bytes);
    return get_le32(bytes);
}

static void append_to_ring(gb_rewind_t *rewind, const uint8_t *bytes, size_t size)
{
    while (rewind->capacity - rewind->used < size) {
        size_t oldest = read_length(rewind, 0) + FRAMING;
        rewind->start = (rewind->start + oldest) % rewind->capacity;
        rewind->used -= oldest;
        rewind->count--;
    }
    size_t at = (rewind->start + rewind->used) % rewind->capacity;
    size_t first = MIN(size, rewind->capacity - at);
    memcpy(rewind->ring + at, bytes, first);
    memcpy(rewind->ring, bytes + first, size - first);
    rewind->used += size;
}

gb_status_t gb_rewind_push(gb_rewind_t *rewind, gb_t *gb)
{
    gb_status_t status = gbi_check_identity(gb, &rewind->identity);
    if (status != GB_OK) return status;
    gbi_sync(gb);
    if (rewind->count++ == 0) {
        memcpy(rewind->latest, image_of(gb), rewind->image_size);
        return GB_OK;
    }
    size_t length = encode(rewind->latest, image_of(gb), rewind->image_size, rewind->scratch + LENGTH_SIZE);
    put_le32(rewind->scratch, (uint32_t)length);
    put_le32(rewind->scratch + LENGTH_SIZE + length, (uint32_t)length);
    append_to_ring(rewind, rewind->scratch, length + FRAMING);
    return GB_OK;
}

/* Replays the frames that led to the handle's state. If no record leads there, the next frame stands in. */
static void paint(gb_rewind_t *rewind, gb_t *gb)
{
    gb_t *painter = rewind->painter;
    gbi_restore_image(painter, rewind->latest);
    uint64_t frames = gb_frame_count(gb) - gb_frame_count(painter);
    if (frames == 0 || frames > LONGEST_REPLAY) {
        gbi_restore_image(painter, image_of(gb));
        frames = 1;
    }
    /* A frame that shows nothing new leaves the picture as it finds it. */
    gbi_picture_load(painter, rewind->scratch, gbi_picture_save(gb, rewind->scratch));
    for (uint32_t player = 0; player < (is_sgb(gb) ? GB_MAX_PLAYERS : 1); player++)
        gb_set_player_buttons(painter, player, gb_get_player_buttons(gb, player));
    gb_set_layers(painter, gb_get_layers(gb));
    gbi_cheats_use(painter, gb->cheats);
    while (frames--) gb_run_frame(painter);
    gbi_cheats_use(painter, NULL);
    gbi_picture_load(gb, rewind->scratch, gbi_picture_save(painter, rewind->scratch));
}

gb_status_t gb_rewind_pop(gb_rewind_t *rewind, gb_t *gb)
{
    gb_status_t status = gbi_check_identity(gb, &rewind->identity);
    if (status != GB_OK) return status;
    /* Reaching the start is no fault, and is not logged. */
    if (rewind->count == 0) return GB_ERROR_EMPTY;
    gbi_restore_image(gb, rewind->latest);
    if (--rewind->count) {
        size_t length = read_length(rewind, rewind->used - LENGTH_SIZE);
        rewind->used -= length + FRAMING;
        read_ring(rewind, rewind->used + LENGTH_SIZE, rewind->scratch, length);
        undo(rewind->latest, rewind->scratch, length);
    }
    if (gb->outputs & GB_OUTPUT_PICTURE) paint(rewind, gb);
    return GB_OK;
}
