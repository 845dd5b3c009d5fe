/* gbcore run --printer. */
#include <png.h>
#include <string.h>

#include "expect.h"

/* Eight black rows with a feed after them, and the same with none. */
#define BLACK_ROWS 0x88, 0x33, 4, 1, 6, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0xBC, 0xFF, 0xC2, 0x05, 0, 0
#define PRINT(margins) 0x88, 0x33, 2, 0, 4, 0, 1, margins, 0xE4, 0, 0xEB + (margins), 0, 0, 0

static void put_printing_rom(void)
{
    static const uint8_t bytes[] = {BLACK_ROWS, PRINT(1), BLACK_ROWS, PRINT(0)};
    uint8_t *rom = probe_build(PROBE_NO_BATTERY), *at = rom + PROBE_START;
    for (size_t i = 0; i < sizeof bytes; i++) {
        /* Sets SB and SC, and waits on SC. */
        const uint8_t code[] = {0x3E, bytes[i], 0xE0, 0x01, 0x3E, 0x81, 0xE0, 0x02, 0xF0, 0x02, 0x87, 0x38, 0xFB};
        at = (uint8_t *)memcpy(at, code, sizeof code) + sizeof code;
    }
    memcpy(at, (uint8_t[]){0x18, 0xFE}, 2);
    put_file("print.gb", rom, PROBE_SIZE);
}

START_TEST(pages_become_numbered_files)
{
    put_printing_rom();
    expect_report("gbcore run print.gb --frames 10 --printer my.page.png", "{'pages': 2}");
    for (int page = 0; page < 2; page++) {
        png_image png = {.version = PNG_IMAGE_VERSION};
        ck_assert(png_image_begin_read_from_file(&png, page ? "my.page-2.png" : "my.page-1.png"));
        ck_assert(png.width == 160 && png.height == 8);
        uint8_t pixels[160 * 8] = {1}, black[sizeof pixels] = {0};
        png.format = PNG_FORMAT_GRAY;
        ck_assert(png_image_finish_read(&png, NULL, pixels, 0, NULL));
        ck_assert_mem_eq(pixels, black, sizeof black);
    }
}
END_TEST

START_TEST(no_page_leaves_no_file_and_a_bad_name_is_refused)
{
    expect_report("gbcore run probe.gb --frames 2 --printer page.png", "{'pages': 0}");
    shell(0, "test \"$(ls -A | grep page)\" = ''");
    shell_says(2, "gbcore run probe.gb --printer page", "must end in .png");
    shell_says(1, "gbcore run probe.gb --printer nowhere/page.png", "nowhere/page-1.png");
}
END_TEST

void add_tests(TCase *tests)
{
    shell_attach(tests);
    tcase_add_test(tests, pages_become_numbered_files);
    tcase_add_test(tests, no_page_leaves_no_file_and_a_bad_name_is_refused);
}
