#include "header.h"

#include <string.h>

#include "compiler.h"
#include "crc32.h"

enum {
    KIB = 1024,
    MIB = 1024 * KIB,
    CGB_FLAG_USES = 0x80,
    CGB_FLAG_NEEDS = 0xC0,
    SGB_FLAG_USES = 0x03,
    LARGEST_ROM_SIZE_CODE = 8,
};

typedef struct {
    uint8_t code;
    uint8_t mapper;
    bool has_ram;
    uint8_t features;
} cartridge_type_t;

static const cartridge_type_t types[] = {
    {0x00, GB_MAPPER_NONE, false, 0},
    {0x01, GB_MAPPER_MBC1, false, 0},
    {0x02, GB_MAPPER_MBC1, true, 0},
    {0x03, GB_MAPPER_MBC1, true, GB_ROM_BATTERY},
    {0x05, GB_MAPPER_MBC2, true, 0},
    {0x06, GB_MAPPER_MBC2, true, GB_ROM_BATTERY},
    {0x08, GB_MAPPER_NONE, true, 0},
    {0x09, GB_MAPPER_NONE, true, GB_ROM_BATTERY},
    {0x0F, GB_MAPPER_MBC3, false, GB_ROM_BATTERY | GB_ROM_CLOCK},
    {0x10, GB_MAPPER_MBC3, true, GB_ROM_BATTERY | GB_ROM_CLOCK},
    {0x11, GB_MAPPER_MBC3, false, 0},
    {0x12, GB_MAPPER_MBC3, true, 0},
    {0x13, GB_MAPPER_MBC3, true, GB_ROM_BATTERY},
    {0x19, GB_MAPPER_MBC5, false, 0},
    {0x1A, GB_MAPPER_MBC5, true, 0},
    {0x1B, GB_MAPPER_MBC5, true, GB_ROM_BATTERY},
    {0x1C, GB_MAPPER_MBC5, false, GB_ROM_RUMBLE},
    {0x1D, GB_MAPPER_MBC5, true, GB_ROM_RUMBLE},
    {0x1E, GB_MAPPER_MBC5, true, GB_ROM_BATTERY | GB_ROM_RUMBLE},
};

/* Code 1 is nominally 2 KiB, a chip that no cartridge had; homebrew that names it often uses a whole bank. */
static const uint32_t ram_sizes[] = {0, 8 * KIB, 8 * KIB, 32 * KIB, 128 * KIB, 64 * KIB};

static const cartridge_type_t *find_type(uint8_t code)
{
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (types[i].code == code) return &types[i];
    return NULL;
}

/* The logo is a trademark, so only its checksum is kept here. */
static bool has_logo(const uint8_t *header)
{
    return gbi_crc32(header + HEADER_LOGO, HEADER_LOGO_SIZE) == 0x46195417;
}

static bool has_header_checksum(const uint8_t *header)
{
    uint8_t sum = 0;
    for (int i = HEADER_TITLE; i < HEADER_CHECKSUM; i++) sum -= header[i] + 1;
    return sum == header[HEADER_CHECKSUM];
}

static bool is_uniform(const uint8_t *bytes, size_t size)
{
    return memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* The entry point has four bytes in which to jump over the header. */
static bool entry_jumps(const uint8_t *header)
{
    enum { NOP = 0x00, DI = 0xF3, JP = 0xC3, JR = 0x18 };
    int at = HEADER_ENTRY;
    while (at < HEADER_LOGO - 2 && (header[at] == NOP || header[at] == DI)) at++;
    return header[at] == JP || header[at] == JR;
}

bool gbi_header_is_rom(const uint8_t *bytes, size_t size)
{
    if (size < HEADER_END) return false;
    if (has_logo(bytes)) return true;
    /* Each of these signs can come about by chance, but hardly two. An assembler leaves the header blank. */
    bool plausible = bytes[HEADER_ROM_SIZE] <= LARGEST_ROM_SIZE_CODE && bytes[HEADER_RAM_SIZE] < COUNT_OF(ram_sizes) &&
                     find_type(bytes[HEADER_TYPE]);
    bool blank = is_uniform(bytes + HEADER_LOGO, HEADER_LOGO_SIZE);
    return entry_jumps(bytes) + has_header_checksum(bytes) + (plausible || blank) >= 2;
}

void gbi_header_title(const uint8_t *title, char *text)
{
    int room = title[HEADER_TITLE_SIZE - 1] & CGB_FLAG_USES ? HEADER_TITLE_SIZE - 1 : HEADER_TITLE_SIZE;
    int length = 0;
    for (; length < room && title[length]; length++)
        text[length] = (char)(title[length] >= ' ' && title[length] <= '~' ? title[length] : '?');
    while (length && text[length - 1] == ' ') length--;
    text[length] = '\0';
}

/* Whether anything but padding or copies follows the first 32 KiB. */
static bool needs_banks(const uint8_t *bytes, size_t size)
{
    return size > SMALLEST_ROM && !is_uniform(bytes + SMALLEST_ROM, size - SMALLEST_ROM) &&
           memcmp(bytes, bytes + SMALLEST_ROM, size - SMALLEST_ROM) != 0;
}

/* MBC3 serves programs written for MBC1, which expect bank 1 for 0, and for MBC5, which write more than five bits. */
static gb_mapper_t guess_mapper(size_t size)
{
    return size > (size_t)2 * MIB ? GB_MAPPER_MBC5 : GB_MAPPER_MBC3;
}

static gb_mapper_t detect_mapper(const uint8_t *bytes, size_t size, uint32_t *warnings)
{
    const cartridge_type_t *type = find_type(bytes[HEADER_TYPE]);
    if (!type || (type->mapper == GB_MAPPER_NONE && needs_banks(bytes, size)) ||
        (type->mapper == GB_MAPPER_MBC1 && size > (size_t)2 * MIB)) {
        *warnings |= GB_ROM_BAD_MAPPER;
        return guess_mapper(size);
    }
    if (type->mapper == GB_MAPPER_MBC1 && size == MIB && has_logo(bytes + MIB / 4)) return GB_MAPPER_MBC1_MULTICART;
    if (type->mapper == GB_MAPPER_MBC3) {
        uint8_t code = bytes[HEADER_RAM_SIZE];
        if (size > (size_t)2 * MIB || (code < COUNT_OF(ram_sizes) && ram_sizes[code] > 32 * KIB))
            return GB_MAPPER_MBC30;
    }
    return type->mapper;
}

/* When the type and the size disagree, the cartridge gets RAM: having too much of it breaks no program. */
static uint32_t declared_ram(const uint8_t *header, uint32_t *warnings)
{
    const cartridge_type_t *type = find_type(header[HEADER_TYPE]);
    uint8_t code = header[HEADER_RAM_SIZE];
    if (code >= COUNT_OF(ram_sizes)) {
        *warnings |= GB_ROM_BAD_RAM_SIZE;
        return 32 * KIB;
    }
    if (!type || type->has_ram == (code != 0)) return ram_sizes[code];
    *warnings |= GB_ROM_BAD_RAM_SIZE;
    return MAX(ram_sizes[code], RAM_BANK_SIZE);
}

static void describe_board(const uint8_t *header, gb_rom_info_t *info)
{
    const cartridge_type_t *type = find_type(header[HEADER_TYPE]);
    info->ram_size = info->mapper == GB_MAPPER_MBC2 ? 512 : declared_ram(header, &info->warnings);
    /* An unknown board is given a battery, so that no progress is lost. */
    info->features = type ? type->features : info->ram_size ? GB_ROM_BATTERY : 0;
    if (info->mapper != GB_MAPPER_MBC3 && info->mapper != GB_MAPPER_MBC30) info->features &= ~(uint32_t)GB_ROM_CLOCK;
    if (info->mapper != GB_MAPPER_MBC5) info->features &= ~(uint32_t)GB_ROM_RUMBLE;
}

static uint32_t find_faults(const uint8_t *bytes, size_t size, const uint8_t *header, uint16_t global_checksum)
{
    uint16_t sum = (uint16_t)(-header[HEADER_GLOBAL_CHECKSUM] - header[HEADER_GLOBAL_CHECKSUM + 1]);
    for (size_t i = 0; i < size; i++) sum += bytes[i];
    uint8_t size_code = header[HEADER_ROM_SIZE];
    size_t declared = size_code < 16 ? (size_t)SMALLEST_ROM << size_code : 0;

    uint32_t warnings = 0;
    if (!has_logo(header)) warnings |= GB_ROM_BAD_LOGO;
    if (!has_header_checksum(header)) warnings |= GB_ROM_BAD_HEADER_CHECKSUM;
    if (sum != global_checksum) warnings |= GB_ROM_BAD_GLOBAL_CHECKSUM;
    if (size > declared || (size_code && size <= declared / 2)) warnings |= GB_ROM_BAD_ROM_SIZE;
    if (size < SMALLEST_ROM || (size & (size - 1))) warnings |= GB_ROM_ODD_LENGTH;
    return warnings;
}

void gbi_header_describe(const uint8_t *bytes, size_t size, gb_mapper_t forced, gb_rom_info_t *info)
{
    const uint8_t *header = bytes;
    *info = (gb_rom_info_t){
        .size = sizeof *info,
        .rom_size = (uint32_t)size,
        .global_checksum = (uint16_t)(header[HEADER_GLOBAL_CHECKSUM] << 8 | header[HEADER_GLOBAL_CHECKSUM + 1]),
        .cartridge_type = header[HEADER_TYPE],
        .revision = header[HEADER_REVISION],
    };
    gbi_header_title(header + HEADER_TITLE, info->title);
    info->warnings = find_faults(bytes, size, header, info->global_checksum);
    info->mapper = forced != GB_MAPPER_AUTO ? forced : detect_mapper(bytes, size, &info->warnings);
    describe_board(header, info);

    if (header[HEADER_CGB_FLAG] & CGB_FLAG_USES) info->features |= GB_ROM_CGB;
    if ((header[HEADER_CGB_FLAG] & CGB_FLAG_NEEDS) == CGB_FLAG_NEEDS) info->features |= GB_ROM_CGB_ONLY;
    if (header[HEADER_SGB_FLAG] == SGB_FLAG_USES && header[HEADER_OLD_LICENSEE] == USES_NEW_LICENSEE)
        info->features |= GB_ROM_SGB;
}
