/* FCE Ultra's and FCEUX's states, built chunk by chunk. */
#include "expect.h"

#include <string.h>
#include <zlib.h>

enum {
    HEADER_SIZE = 16,
    CAPACITY = 0x14000,
    SCREEN_PIXELS = 256 * 240,
    NES_RED = 0x16,
    NES_BLUE = 0x12,
    NES_WHITE = 0x30
};
enum variant { DOCUMENTED, FCE_ULTRA, FCEUX, FCEUX_PACKED, VARIANTS };

static uint8_t body[CAPACITY], file[CAPACITY], ram[0x800];
static size_t size;

static void add(const void *data, size_t count)
{
    memcpy(body + size, data, count);
    size += count;
}

static void add_chunk(const char name[4], const void *data, size_t count)
{
    add(name, 4);
    put_little(body + size, 4, count);
    size += 4;
    add(data, count);
}

static size_t open_section(uint8_t number)
{
    body[size] = number;
    return size += 5;
}

static void close_section(size_t start, enum variant variant)
{
    put_little(body + start - 4, 4, size - start + (variant == DOCUMENTED ? 5 : 0));
}

static void build_body(enum variant variant)
{
    size = 0;
    fill_randomly(ram, sizeof ram, 1);
    size_t start = open_section(1);
    add_chunk("PC\0", "\x34\x12", 2);
    add_chunk("A\0\0", "\x56", 1);
    add_chunk("RAM", ram, sizeof ram);
    close_section(start, variant);
    start = open_section(16);
    add_chunk("WRAM", "saved game", 10);
    add_chunk("../\x1B", "out", 3);
    add_chunk("IRQC", "\1\1\0", 4);
    close_section(start, variant);
    start = open_section(99);
    add("anything", 8);
    close_section(start, variant);
    if (variant < FCEUX) return;
    start = open_section(8);
    memset(body + size, 0x80 | NES_WHITE, SCREEN_PIXELS);
    body[size] = NES_RED;
    body[size + 1] = NES_BLUE;
    size += SCREEN_PIXELS;
    close_section(start, variant);
}

static void put_body(enum variant variant)
{
    memset(file, 0, HEADER_SIZE);
    memcpy(file, variant < FCEUX ? "FCSQ" : "FCSX", 5); /* Q is 81 */
    put_little(file + 4, 4, size);
    uLongf stored = variant == FCEUX_PACKED ? CAPACITY - HEADER_SIZE : size;
    if (variant == FCEUX_PACKED)
        ck_assert_int_eq(compress(file + HEADER_SIZE, &stored, body, size), Z_OK);
    else
        memcpy(file + HEADER_SIZE, body, size);
    if (variant >= FCEUX) {
        put_little(file + 8, 4, 22020);
        put_little(file + 12, 4, variant == FCEUX_PACKED ? stored : UINT32_MAX);
    }
    put_file("state", file, HEADER_SIZE + stored);
}

static void put_state(enum variant variant)
{
    build_body(variant);
    put_body(variant);
}

START_TEST(every_variant_is_read)
{
    put_state((enum variant)_i);
    expect_report("gbcore info state --fields",
                  "{'format': 'fcs', 'registers': {'pc': 4660, 'a': 86}, 'fields': {'extra': {'IRQC': 257}}}");
    expect_report("gbcore info state", _i < FCEUX ? "{'writer': 'FCE Ultra', 'version': '0.81'}"
                                                  : "{'writer': 'FCEUX', 'version': '22020'}");
    shell(0, "gbcore extract state battery save && gbcore extract state all .");
    expect_file("save", "saved game", 10);
    expect_file("ram.bin", ram, sizeof ram);
    expect_file("section99.bin", "anything", 8);
    expect_file("_.__.bin", "out", 3);
    shell_says(1, "cp state ram.bin; gbcore extract ram.bin all .", "this is the input");
    shell(0, "cmp state ram.bin");
    shell_says(1, "head -c -1 state >cut; gbcore info cut", "cut: truncated");
    expect_damage_is_survived("state", 64, "gbcore diff state bad");
}
END_TEST

START_TEST(the_screen_has_the_right_colours)
{
    put_state(FCEUX);
    shell(0, "gbcore extract state screen a.ppm");
    const uint8_t *red = get_file("a.ppm").data + strlen("P6\n256 240\n255\n");
    const uint8_t *blue = red + 3;
    ck_assert(red[0] > 150 && red[1] < 80 && red[2] < 80);
    ck_assert(blue[0] < 100 && blue[1] < 100 && blue[2] > 200);
    ck_assert_mem_eq(blue + 3, "\xFF\xFF\xFF", 3);
}
END_TEST

START_TEST(inconsistent_sizes_are_named)
{
    build_body(FCEUX);
    put_little(body + 9, 4, UINT32_MAX); /* the first chunk's size */
    put_body(FCEUX);
    shell_says(1, "gbcore info state", "a chunk runs past the end of section cpu");
    put_little(body + 1, 4, UINT32_MAX);
    put_body(FCEUX);
    shell_says(1, "gbcore info state", "sections do not add up");

    put_state(FCEUX_PACKED);
    size_t file_size = get_file("state").size;
    put_little(file + 4, 4, size + 1);
    put_file("state", file, file_size);
    shell_says(1, "gbcore info state", "does not unpack");
    put_little(file + 4, 4, UINT32_MAX);
    put_file("state", file, file_size);
    shell_says(1, "gbcore info state", "16 MiB");
    shell_says(1, "printf 'FCS\\62____________' >old; gbcore info old", "before version 0.53");
}
END_TEST

void add_tests(TCase *tests)
{
    shell_attach(tests);
    tcase_add_loop_test(tests, every_variant_is_read, 0, VARIANTS);
    tcase_add_test(tests, the_screen_has_the_right_colours);
    tcase_add_test(tests, inconsistent_sizes_are_named);
}
