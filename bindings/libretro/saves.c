/*
 * The saved game, as RETRO_MEMORY_SAVE_RAM and RETRO_MEMORY_RTC. A frontend copies its files into those memories, up
 * to the size that the core names, and later writes the memories back. It tells neither when it does so nor how long
 * a file was. So each memory is given the length of the file on disk, is compared before each frame, and is brought
 * up to date after it. A file of just the cartridge's RAM needs none of that: its memory is the RAM itself.
 */
#include "core.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BLANK = 0xFF, MBC2_SIZE = 512, PACKED_MBC2_SIZE = MBC2_SIZE / 2 };
enum { SHARED_RTC_SIZE = 48, RTC_CAPACITY = 512 };
/* Blank to an MBC2, which has only the low nibble, but unlike what any core writes. */
enum { UNTOUCHED_NIBBLE = 0xAF };

struct memory {
    const char *extension;
    uint8_t *shared;  /* with the frontend */
    uint8_t *as_left; /* by the core */
    size_t size, capacity;
    size_t file_length; /* on disk when the game was loaded; 0 if no file was found */
    bool is_withheld;   /* the file must not be replaced, so the memory is neither read nor written */
};

static struct saves {
    struct console *console;
    struct memory ram, rtc;
    uint8_t *own_ram;      /* allocated, if the memory cannot be the cartridge's own */
    const gb_t *ram_owner; /* or else the handle whose RAM it is */
    uint8_t rtc_bytes[2][RTC_CAPACITY];
    gb_battery_form_t clock_form;
    bool swaps_words;
    bool has_imported;
} all_saves[MAX_CONSOLES];

static uint8_t *cartridge_ram(const struct saves *saves)
{
    return gb_get_region(saves->console->gb, GB_REGION_CARTRIDGE_RAM, NULL);
}

/* That ends when the console gets another handle. */
static bool shares_cartridge_ram(const struct saves *saves)
{
    return saves->ram_owner == saves->console->gb;
}

static bool is_in_use(const struct memory *memory)
{
    return memory->size > 0 && !memory->is_withheld;
}

static bool has_changed(const struct memory *memory)
{
    return is_in_use(memory) && memcmp(memory->shared, memory->as_left, memory->size) != 0;
}

static void export_file(struct saves *saves, struct memory *memory, gb_battery_output_t output)
{
    output.size = sizeof output;
    output.buffer = memory->as_left;
    output.capacity = memory->capacity;
    if (gb_save_battery_as(saves->console->gb, time(NULL), &output) != GB_OK) return;
    /* A frontend that remembers the old size finds zeros after the file, which are taken for padding. */
    size_t size = MAX(memory->size, output.length);
    memset(memory->as_left + output.length, 0, size - output.length);
    memcpy(memory->shared, memory->as_left, size);
    memory->size = output.length;
}

static void export_ram(struct saves *saves)
{
    struct memory *ram = &saves->ram;
    if (!is_in_use(ram) || shares_cartridge_ram(saves)) return;
    uint32_t flags = GB_BATTERY_NO_FOOTER | (saves->swaps_words ? GB_BATTERY_SWAPPED : 0);
    export_file(saves, ram,
                (gb_battery_output_t){.flags = flags, .original = ram->as_left, .original_size = ram->size});
}

static void export_rtc(struct saves *saves)
{
    if (!is_in_use(&saves->rtc)) return;
    /* Gambatte's form alone cannot keep a clock from running while the game is off. */
    bool is_whole = saves->clock_form == GB_FORM_GAMBATTE_CORE && !core.settings.clock_catches_up;
    uint32_t flags = GB_BATTERY_RTC_FILE | (is_whole ? GB_BATTERY_WHOLE_CLOCK : 0);
    export_file(saves, &saves->rtc, (gb_battery_output_t){.flags = flags, .form = saves->clock_form});
}

static bool start_ram(struct saves *saves)
{
    const gb_rom_info_t *cartridge = &saves->console->cartridge;
    struct memory *ram = &saves->ram;
    if (!(cartridge->features & GB_ROM_BATTERY) || cartridge->ram_size == 0) return true;
    ram->file_length = files_length(saves->console->stem, ram->extension);
    ram->capacity = MAX(ram->file_length, cartridge->ram_size);
    bool is_mbc2 = cartridge->mapper == GB_MAPPER_MBC2;
    ram->size = is_mbc2 && ram->file_length == PACKED_MBC2_SIZE ? PACKED_MBC2_SIZE : ram->capacity;
    bool is_plain = ram->size == cartridge->ram_size && !is_mbc2 && cartridge->mapper != GB_MAPPER_MBC7;
    if (is_plain)
        saves->ram_owner = saves->console->gb;
    else
        saves->own_ram = malloc(ram->capacity);
    ram->shared = is_plain ? cartridge_ram(saves) : saves->own_ram;
    ram->as_left = malloc(ram->capacity);
    if (!ram->shared || !ram->as_left) return false;
    if (!is_plain) memset(ram->shared, is_mbc2 && !ram->file_length ? UNTOUCHED_NIBBLE : BLANK, ram->capacity);
    memcpy(ram->as_left, ram->shared, ram->capacity);
    return true;
}

static void start_rtc(struct saves *saves)
{
    const gb_rom_info_t *cartridge = &saves->console->cartridge;
    struct memory *rtc = &saves->rtc;
    size_t common_size = gb_rtc_file_size(saves->console->gb);
    if (common_size == 0) return;
    rtc->shared = saves->rtc_bytes[0];
    rtc->as_left = saves->rtc_bytes[1];
    rtc->capacity = RTC_CAPACITY;
    rtc->file_length = files_length(saves->console->stem, rtc->extension);
    /* Gambatte stalls on any form but its own, so a new game that it could run gets that one. */
    bool suits_gambatte = cartridge->mapper != GB_MAPPER_TPP1 && cartridge->mapper != GB_MAPPER_TAMA5;
    saves->clock_form = suits_gambatte ? GB_FORM_GAMBATTE_CORE : GB_FORM_COMMON;
    /* A file that was not found may come all the same, so there is room for the longest, and zeros to tell its end. */
    rtc->size = rtc->file_length ? MIN(rtc->file_length, RTC_CAPACITY) : SHARED_RTC_SIZE + common_size;
    gb_battery_output_t output = {.size = sizeof output,
                                  .flags = GB_BATTERY_RTC_FILE,
                                  .form = saves->clock_form,
                                  .buffer = rtc->shared,
                                  .capacity = RTC_CAPACITY};
    gb_save_battery_as(saves->console->gb, time(NULL), &output);
    memset(rtc->shared + SHARED_RTC_SIZE, 0, RTC_CAPACITY - SHARED_RTC_SIZE);
    memcpy(rtc->as_left, rtc->shared, RTC_CAPACITY);
}

bool saves_start(void)
{
    for (unsigned i = 0; i < core.count; i++) {
        struct saves *saves = &all_saves[i];
        *saves = (struct saves){.console = &core.consoles[i], .ram.extension = "srm", .rtc.extension = "rtc"};
        saves->swaps_words = options_swap_mbc7_words();
        if (!start_ram(saves)) return false;
        start_rtc(saves);
    }
    return true;
}

void saves_stop(void)
{
    for (struct saves *saves = all_saves; saves < all_saves + MAX_CONSOLES; saves++) {
        free(saves->own_ram);
        free(saves->ram.as_left);
        *saves = (struct saves){0};
    }
}

void *saves_memory(unsigned console, unsigned kind, size_t *size)
{
    const struct memory *memory = kind == RETRO_MEMORY_RTC ? &all_saves[console].rtc : &all_saves[console].ram;
    *size = is_in_use(memory) ? memory->size : 0;
    return memory->shared;
}

/* A frontend may write the memory out without asking for its size again, so it must go on holding the file. */
static void withhold(struct saves *saves, struct memory *memory)
{
    memory->is_withheld = true;
    if (memory == &saves->ram && shares_cartridge_ram(saves)) console_retire_handle(saves->console);
}

/* Keeps a file of which some would be lost, or else keeps the frontend from replacing it. */
static void protect(struct saves *saves, struct memory *memory, const char *cause, size_t compared_from)
{
    enum copy copy = files_back_up(saves->console->stem, memory->extension, compared_from);
    if (copy == COPY_FAILED) withhold(saves, memory);
    if (copy == COPY_EXISTS && compared_from > 0) return;
    char sentence[400];
    (void)snprintf(sentence, sizeof sentence,
                   copy == COPY_FAILED
                       ? "The .%s file could not be copied, so it is left alone and NOTHING IS SAVED. %s"
                       : "A copy of the .%s file is kept beside it, as .bak. %s",
                   memory->extension, cause);
    tell_player(sentence);
}

/* With no file to measure, one of mGBA's shows by filling the first half of the memory and none of the second. */
static bool looks_packed(const struct memory *ram)
{
    size_t touched[2] = {0};
    for (size_t i = 0; i < MBC2_SIZE; i++) touched[i / PACKED_MBC2_SIZE] += ram->shared[i] != UNTOUCHED_NIBBLE;
    return touched[0] > PACKED_MBC2_SIZE / 2 && touched[1] == 0;
}

static void look_at_first_ram(struct saves *saves, gb_battery_files_t *files)
{
    struct memory *ram = &saves->ram;
    const gb_rom_info_t *cartridge = &saves->console->cartridge;
    if (cartridge->mapper == GB_MAPPER_MBC2 && !ram->file_length && looks_packed(ram)) ram->size = PACKED_MBC2_SIZE;
    files->battery_size = ram->file_length ? MIN(ram->file_length, ram->size) : ram->size;

    gb_battery_info_t info = {.size = sizeof info};
    if (gb_battery_get_info(saves->console->gb, files, &info) != GB_OK) {
        protect(saves, ram, info.error, 0);
        files->battery = NULL;
        if (ram->is_withheld) {
            if (!shares_cartridge_ram(saves)) memset(cartridge_ram(saves), BLANK, cartridge->ram_size);
            return;
        }
        ram->size = cartridge->ram_size;
        memset(ram->shared, BLANK, ram->capacity);
    } else if (info.warnings & GB_BATTERY_SHORT) {
        protect(saves, ram, "It is shorter than this game's RAM.", 0);
    } else if (info.warnings & GB_BATTERY_UNREAD) {
        protect(saves, ram, "Part of it was not understood.", info.ram_offset + (size_t)cartridge->ram_size);
    }
}

static void import_ram(struct saves *saves, int64_t now, bool *has_clock)
{
    struct memory *ram = &saves->ram;
    if (saves->has_imported && shares_cartridge_ram(saves)) return;
    if (!has_changed(ram)) return;
    gb_battery_files_t files = {.size = sizeof files,
                                .flags = saves->swaps_words ? GB_BATTERY_SWAP_WORDS : 0,
                                .battery = ram->shared,
                                .battery_size = ram->size};
    if (!saves->has_imported) look_at_first_ram(saves, &files);
    gb_battery_info_t info = {.size = sizeof info};
    /* The library would warn that the clock is missing, which is as it should be here. */
    gb_set_log_callback(saves->console->gb, NULL, NULL);
    if (files.battery && gb_load_battery_files(saves->console->gb, &files, now, &info) == GB_OK)
        *has_clock = info.clock != GB_MAPPER_AUTO;
    gb_set_log_callback(saves->console->gb, console_log, NULL);
    memcpy(ram->as_left, ram->shared, ram->size);
}

static bool is_extended(const struct memory *rtc)
{
    for (size_t i = SHARED_RTC_SIZE; i < rtc->size; i++)
        if (rtc->shared[i]) return true;
    return false;
}

static void import_rtc(struct saves *saves, int64_t now, bool is_superseded)
{
    struct memory *rtc = &saves->rtc;
    if (!has_changed(rtc)) return;
    gb_t *gb = saves->console->gb;
    gb_battery_files_t files = {.size = sizeof files, .rtc = rtc->shared, .rtc_size = rtc->size};
    gb_battery_info_t info = {.size = sizeof info};
    if (gb_battery_get_info(gb, &files, &info) != GB_OK) {
        if (!saves->has_imported) protect(saves, rtc, info.error, 0);
    } else {
        /* With the latched registers the same as the running ones, the common form suits mGBA too. */
        bool is_mbc3 = info.clock == GB_MAPPER_MBC3;
        saves->clock_form = info.clock_form == GB_FORM_COMMON && is_mbc3 ? GB_FORM_MGBA : info.clock_form;
        bool is_origin = info.clock_form == GB_FORM_GAMBATTE || info.clock_form == GB_FORM_GAMBATTE_CORE;
        /* An origin means nothing without the present time. One in the future is a clock at zero. */
        if (is_origin && !is_extended(rtc)) now = MAX(time(NULL), info.saved_at);
        if (!is_superseded) gb_load_battery_files(gb, &files, now, NULL);
    }
    memcpy(rtc->as_left, rtc->shared, rtc->size);
}

/* The second console would write over the first one's files. */
static void keep_apart(struct saves *saves)
{
    if (saves == all_saves || !*saves->console->stem || strcmp(saves->console->stem, core.consoles[0].stem) != 0)
        return;
    if (saves->ram.size == 0 && saves->rtc.size == 0) return;
    saves->ram.is_withheld = saves->rtc.is_withheld = true;
    tell_player("Both games have one name, so only player 1's is saved. Give player 2 a copy under another name.");
}

void saves_import(void)
{
    for (struct saves *saves = all_saves; saves < all_saves + core.count; saves++) {
        if (saves->has_imported && saves->rtc.size == 0 && (saves->ram.size == 0 || shares_cartridge_ram(saves)))
            continue;
        int64_t now = core.settings.clock_catches_up ? time(NULL) : 0;
        bool has_clock = false;
        import_ram(saves, now, &has_clock);
        import_rtc(saves, now, has_clock);
        if (!saves->has_imported) keep_apart(saves);
        saves->has_imported = true;
    }
}

void saves_export(void)
{
    for (struct saves *saves = all_saves; saves < all_saves + core.count; saves++) {
        export_ram(saves);
        export_rtc(saves);
    }
}
