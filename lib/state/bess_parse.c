/* Finds a BESS file's blocks and checks its structure. */
#include <string.h>

#include "bess.h"
#include "cart/header.h"

#define ANY_SIZE UINT32_MAX

static const struct {
    char id[BESS_ID_SIZE + 1];
    uint32_t least, most;
} kinds[BLOCK_COUNT] = {
    [BLOCK_NAME] = {"NAME", 0, ANY_SIZE},
    [BLOCK_INFO] = {"INFO", INFO_SIZE, INFO_SIZE},
    [BLOCK_CORE] = {"CORE", CORE_SIZE, ANY_SIZE},
    [BLOCK_XOAM] = {"XOAM", XOAM_SIZE, XOAM_SIZE},
    [BLOCK_MBC] = {"MBC ", 0, ANY_SIZE},
    [BLOCK_RTC] = {"RTC ", 0x30, 0x30},
    [BLOCK_HUC3] = {"HUC3", 0x11, 0x11},
    [BLOCK_TPP1] = {"TPP1", 0x11, 0x11},
    [BLOCK_MBC7] = {"MBC7", 0x0A, 0x0A},
    [BLOCK_SGB] = {"SGB ", SGB_BLOCK_SIZE, ANY_SIZE},
    [BLOCK_END] = {"END ", 0, 0},
};

/* Where only a family or a model is named, the first that matches stands for it. */
static const struct {
    gb_model_t model;
    char id[BESS_ID_SIZE + 1];
} models[] = {
    {GB_MODEL_DMG, "GDB "},     {GB_MODEL_DMG_0, "GD0 "}, {GB_MODEL_MGB, "GM  "},   {GB_MODEL_SGB, "SN  "},
    {GB_MODEL_SGB_PAL, "SP  "}, {GB_MODEL_SGB2, "S2  "},  {GB_MODEL_CGB_E, "CCE "}, {GB_MODEL_CGB_0, "CC0 "},
    {GB_MODEL_CGB_A, "CCA "},   {GB_MODEL_CGB_B, "CCB "}, {GB_MODEL_CGB_C, "CCC "}, {GB_MODEL_CGB_D, "CCD "},
    {GB_MODEL_AGB, "CAA "},
};

const char *gbi_bess_model_id(gb_model_t model)
{
    size_t i = 0;
    while (models[i].model != model) i++;
    return models[i].id;
}

static gb_model_t nearest_model(const uint8_t *id)
{
    for (size_t letters = BESS_ID_SIZE - 1; letters; letters--)
        for (size_t i = 0; i < COUNT_OF(models); i++)
            if (memcmp(id, models[i].id, letters) == 0) return models[i].model;
    return GB_MODEL_AUTO;
}

bool gbi_bess_is_present(const uint8_t *bytes, size_t size)
{
    return size >= BESS_FOOTER_SIZE && memcmp(bytes + size - BESS_ID_SIZE, "BESS", BESS_ID_SIZE) == 0;
}

static gb_status_t check_buffers(const uint8_t *entry, size_t count, size_t file_size, problem_t *problem)
{
    for (; count; count--, entry += BESS_BUFFER_SIZE) {
        uint64_t size = get_le32(entry);
        if (size && size + get_le32(entry + sizeof(uint32_t)) > file_size)
            return gbi_problem(problem, GB_ERROR_CORRUPT, "A BESS block points to memory outside the file.");
    }
    return GB_OK;
}

static gb_status_t check_core(const uint8_t *core, size_t file_size, problem_t *problem)
{
    if (nearest_model(core + CORE_AT_MODEL) == GB_MODEL_AUTO)
        return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS state names no family of Game Boy.");
    if (core[CORE_AT_EXECUTION] > BESS_STOPPED)
        return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS state's CPU is neither running, halted nor stopped.");
    return check_buffers(core + CORE_AT_BUFFERS, BESS_CORE_BUFFERS, file_size, problem);
}

static gb_status_t check_writes(block_t block, problem_t *problem)
{
    if (block.size % BESS_WRITE_SIZE)
        return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS block MBC has a length that is no multiple of 3.");
    for (size_t at = 0; at < block.size; at += BESS_WRITE_SIZE) {
        unsigned address = get_le16(block.bytes + at);
        if (address >= WRAM_START || is_vram(address))
            return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS block MBC writes to %04X, outside the cartridge.",
                               address);
    }
    return GB_OK;
}

static gb_status_t check_block(const bess_t *bess, block_id_t id, block_t block, size_t file_size, problem_t *problem)
{
    const uint8_t *core = bess->blocks[BLOCK_CORE].bytes;
    if (id == BLOCK_CORE && core) return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS state has two CORE blocks.");
    if (id > BLOCK_CORE && !core)
        return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS block \"%s\" comes before any CORE block.",
                           kinds[id].id);
    /* Another major version may have other lengths too. */
    unsigned major = id == BLOCK_CORE && block.size >= CORE_AT_MINOR ? get_le16(block.bytes) : BESS_MAJOR;
    if (major != BESS_MAJOR)
        return gbi_problem(problem, major ? GB_ERROR_NEWER_FORMAT : GB_ERROR_CORRUPT,
                           "The state has BESS version %u, and gbcore reads version %d.", major, BESS_MAJOR);
    if (block.size < kinds[id].least || block.size > kinds[id].most)
        return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS block \"%s\" has a wrong length, %zu.", kinds[id].id,
                           block.size);

    if (id == BLOCK_CORE) return check_core(block.bytes, file_size, problem);
    if (id == BLOCK_MBC) return check_writes(block, problem);
    if (id != BLOCK_SGB) return GB_OK;
    if (core[CORE_AT_MODEL] != 'S')
        return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS state has an SGB block but is of another model.");
    return check_buffers(block.bytes, SGB_BLOCK_BUFFERS, file_size, problem);
}

block_id_t gbi_bess_block_id(const void *id)
{
    block_id_t each = BLOCK_NAME;
    while (each < BLOCK_COUNT && memcmp(id, kinds[each].id, BESS_ID_SIZE) != 0) each++;
    return each;
}

gb_status_t gbi_bess_parse(const uint8_t *bytes, size_t size, bess_t *bess, problem_t *problem)
{
    size_t end = size - BESS_FOOTER_SIZE;
    size_t at = get_le32(bytes + end);
    if (at > end) return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS footer points outside the file.");
    *bess = (bess_t){.file = bytes, .first_block = bytes + at};
    while (!bess->blocks[BLOCK_END].bytes) {
        if (end - at < BESS_BLOCK_HEADER_SIZE)
            return gbi_problem(problem, GB_ERROR_CORRUPT, "The BESS state has no END block.");
        block_id_t id = gbi_bess_block_id(bytes + at);
        block_t block = block_at(bytes + at);
        at += BESS_BLOCK_HEADER_SIZE;
        if (block.size > end - at)
            return gbi_problem(problem, GB_ERROR_CORRUPT, "A BESS block runs past the end of the file.");
        at += block.size;
        if (id == BLOCK_COUNT) continue;
        gb_status_t status = check_block(bess, id, block, size, problem);
        if (status != GB_OK) return status;
        bess->blocks[id] = block;
    }
    return GB_OK;
}

void gbi_bess_describe(const bess_t *bess, gb_state_info_t *info)
{
    const uint8_t *core = bess->blocks[BLOCK_CORE].bytes;
    info->major = get_le16(core + CORE_AT_MAJOR);
    info->minor = get_le16(core + CORE_AT_MINOR);
    info->model = nearest_model(core + CORE_AT_MODEL);
    const uint8_t *rom = bess->blocks[BLOCK_INFO].bytes;
    if (!rom) return;
    info->contents |= GB_STATE_ROM_NAME;
    gbi_header_title(rom, info->title);
    info->global_checksum = (uint32_t)rom[INFO_AT_CHECKSUM] << 8 | rom[INFO_AT_CHECKSUM + 1];
}

void gbi_bess_read_buffer(const bess_t *bess, const uint8_t *entry, uint8_t *bytes, size_t size)
{
    size_t present = MIN(size, get_le32(entry));
    if (present) memcpy(bytes, bess->file + get_le32(entry + sizeof(uint32_t)), present);
    memset(bytes + present, 0, size - present);
}
