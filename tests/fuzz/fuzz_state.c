/* Native states, which then run. The checksum is kept right, as a hostile file's would be. */
#include "state/native.h"

#include "fuzz.h"

extern const struct format native_state_format;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    try_state(0, data, size);
    enum { DESCRIBED_ONE_IN = 8 };
    if (size > NATIVE_AT_CHECKSUM && data[NATIVE_AT_CHECKSUM] % DESCRIBED_ONE_IN == 0)
        try_format(&native_state_format, "input.state", data, size);
    return 0;
}

typedef struct {
    size_t start, body, end;
} record_t;

static uint32_t draw(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005 + 1442695040888963407;
    return (uint32_t)(*seed >> 32);
}

/* One of the records between two offsets, at random. It is empty if there is none. */
static record_t pick_record(const uint8_t *data, size_t at, size_t end, uint64_t *seed)
{
    record_t picked = {0};
    for (uint32_t seen = 1; at < end; seen++) {
        size_t body = at + 1 + data[at] + sizeof(uint32_t);
        if (body > end || get_le32(data + body - sizeof(uint32_t)) > end - body) break;
        record_t record = {at, body, body + get_le32(data + body - sizeof(uint32_t))};
        if (draw(seed) % seen == 0) picked = record;
        at = record.end;
    }
    return picked;
}

/* Small numbers, near misses, other moments and extremes are what pass the range checks. */
static uint64_t change_number(uint64_t value, uint64_t now, uint64_t *seed)
{
    uint64_t step = draw(seed) >> draw(seed) % 32;
    switch (draw(seed) % 8) {
    case 0: return value + step;
    case 1: return value - step;
    case 2: return now + step;
    case 3: return now - step;
    case 4: return draw(seed) % 2 ? (uint64_t)NEVER : UINT64_MAX >> draw(seed) % 64;
    case 5: return step;
    default: return (draw(seed) & UINT8_MAX) >> draw(seed) % 8;
    }
}

static void mutate_field(uint8_t *data, size_t size, uint64_t *seed)
{
    /* The PPU and the APU have most of the fields, so the longer of two sections is taken. */
    record_t section = pick_record(data, NATIVE_HEADER_SIZE, size, seed);
    record_t other = pick_record(data, NATIVE_HEADER_SIZE, size, seed);
    if (other.end - other.body > section.end - section.body && draw(seed) % 2) section = other;
    record_t field = pick_record(data, section.body, section.end, seed);
    size_t width = field.end > field.body ? data[field.body] : 0;
    if (width == 0 || width > sizeof(uint64_t) || field.end - field.body <= width || draw(seed) % 32 == 0) {
        mutate_within(data, field.start, field.end);
        return;
    }
    enum { CLOCK_NOW_AT = NATIVE_HEADER_SIZE + sizeof "clock" + sizeof "now" + 2 * sizeof(uint32_t) + 1 };
    uint8_t number[sizeof(uint64_t)] = {0};
    uint8_t *element = data + field.body + 1 + draw(seed) % ((field.end - field.body - 1) / width) * width;
    memcpy(number, element, width);
    put_le64(number, change_number(get_le64(number), get_le64(data + CLOCK_NOW_AT), seed));
    memcpy(element, number, width);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    uint64_t random = seed;
    if (size < 2 * NATIVE_HEADER_SIZE || seed % 32 == 0)
        size = LLVMFuzzerMutate(data, size, capacity);
    else if (seed % 32 == 1)
        mutate_within(data, 0, NATIVE_HEADER_SIZE);
    else
        mutate_field(data, size, &random);
    size_t length = size >= NATIVE_HEADER_SIZE ? get_le32(data + NATIVE_AT_LENGTH) : 0;
    if (length >= NATIVE_HEADER_SIZE && length <= size) put_le64(data + NATIVE_AT_CHECKSUM, gbi_native_checksum(data));
    return size;
}
