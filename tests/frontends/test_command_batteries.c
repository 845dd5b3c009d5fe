/* Describing battery files, and converting them between their writers' forms. */
#include "expect.h"

#include <string.h>

enum { RAM_SIZE = PROBE_RAM_SIZE, SAVED_AT = 1700000000 };

static uint8_t bytes[4 * RAM_SIZE];
static uint8_t *const footer = bytes + RAM_SIZE;

static void start(void)
{
    memset(bytes, 0, sizeof bytes);
    fill_randomly(bytes, RAM_SIZE, 1);
}

START_TEST(mbc3_clocks_convert_between_all_their_sizes)
{
    static const uint8_t registers[] = {1, 2, 3, 4, 0xC1};
    start();
    memcpy(footer, registers, sizeof registers);
    put_little(footer + sizeof registers, 8, SAVED_AT);
    put_file("13.sav", bytes, RAM_SIZE + 13);
    put_file("9.sav", bytes, RAM_SIZE + 9);
    for (size_t i = 0; i < 10; i++) put_little(footer + 4 * i, 4, registers[i % 5]);
    put_little(footer + 40, 8, SAVED_AT);
    put_file("48.sav", bytes, RAM_SIZE + 48);
    put_file("44", bytes, RAM_SIZE + 44);
    expect_report("gbcore info 44",
                  "{'format': 'battery', 'ram_size': 32768, 'clock': {'seconds': 1, 'minutes': 2,"
                  " 'hours': 3, 'days': 260, 'halted': true, 'overflow': true, 'saved_at': 1700000000}}");
    shell(0, "for old in 9.sav 13.sav 44; do gbcore convert $old out && cmp out 48.sav || exit; done");
    shell(0, "gbcore convert 48.sav out --to vba && cmp out 44");
    shell(0, "gbcore convert 48.sav a.srm --to ram && gbcore extract 44 clock a.rtc &&"
             "gbcore convert a.srm out --rtc a.rtc && cmp out 48.sav");
    expect_file("a.srm", bytes, RAM_SIZE);

    footer[20] = 59;
    put_file("stale.sav", bytes, RAM_SIZE + 48);
    shell(0, "gbcore convert stale.sav out --to mgba && cmp out 48.sav");
    put_file("gambatte.rtc", "\x65\x53\xF1\x00", 4);
    expect_report("gbcore info gambatte.rtc", "{'ram_size': 0, 'clock': {'seconds': 0, 'saved_at': 1700000000}}");
    shell_says(1, "gbcore convert a.srm out --rtc probe.gb", "probe.gb: not a clock");
}
END_TEST

START_TEST(huc3_and_tpp1_clocks_are_read)
{
    start();
    put_little(footer + 8, 3, 0x456123);
    put_little(footer + 128, 8, SAVED_AT);
    put_file("mgba.sav", bytes, RAM_SIZE + 136);
    shell(0, "gbcore convert mgba.sav common.sav && gbcore convert common.sav out --to mgba && cmp out mgba.sav");
    expect_report(
        "gbcore info common.sav",
        "{'footer_size': 17, 'clock': {'kind': 'huc3', 'minutes': 291, 'days': 1110, 'saved_at': 1700000000}}");

    memcpy(footer, "TPP1\1\0\4\0\x09\0\0\0\0\0\0\0\x02\x65\x06\x07", 21);
    put_file("a.sav", bytes, RAM_SIZE + 20);
    expect_report("gbcore info a.sav", "{'clock': {'kind': 'tpp1', 'weeks': 2, 'weekday': 3, 'hours': 5, 'minutes': 6,"
                                       " 'seconds': 7, 'status': 4, 'saved_at': 9}}");
}
END_TEST

START_TEST(mbc2_and_mbc7_follow_each_writer)
{
    start();
    put_little(bytes, 2, 0x4321);
    put_file("small.sav", bytes, 256);
    shell_says(1, "gbcore convert small.sav out", "give --rom or --mapper");
    shell(0, "gbcore convert small.sav wide --mapper mbc2 && gbcore convert wide out --to mgba && cmp out small.sav &&"
             "gbcore convert wide bgb --pad 8192 && gbcore convert bgb out --mapper mbc2 && cmp out wide");
    ck_assert_mem_eq(get_file("wide").data, "\xF1\xF2\xF3\xF4", 4);
    shell(0, "gbcore convert small.sav swapped --swap-battery-words &&"
             "gbcore convert swapped out --mapper mbc7 --to mgba && cmp out small.sav");
    ck_assert_mem_eq(get_file("swapped").data, "\x43\x21", 2);
}
END_TEST

START_TEST(a_rom_sets_the_size)
{
    start();
    put_file("padded.sav", bytes, sizeof bytes);
    shell(0, "gbcore convert padded.sav out --rom probe.gb");
    expect_file("out", bytes, RAM_SIZE);
    shell_says(0, "head -c 999 out >short.sav; gbcore convert short.sav out --rom probe.gb", "only 999");
    ck_assert_uint_eq(get_file("out").size, RAM_SIZE);
    shell_says(1, "gbcore convert padded.sav out --pad 8192", "more than the 8192");
}
END_TEST

START_TEST(an_unknown_footer_is_never_lost)
{
    start();
    memset(footer, 0x79, 9);
    put_file("a.sav", bytes, RAM_SIZE + 9);
    expect_report("gbcore info a.sav", "{'regions': [{'name': 'cart_ram'}, {'name': 'footer', 'size': 9}]}");
    shell_says(0, "gbcore convert a.sav ./a.sav", "last 9 bytes were not understood");
    expect_file("a.sav", bytes, RAM_SIZE);
    expect_file("a.sav.bak", bytes, RAM_SIZE + 9);
}
END_TEST

void add_tests(TCase *tests)
{
    shell_attach(tests);
    tcase_add_test(tests, mbc3_clocks_convert_between_all_their_sizes);
    tcase_add_test(tests, huc3_and_tpp1_clocks_are_read);
    tcase_add_test(tests, mbc2_and_mbc7_follow_each_writer);
    tcase_add_test(tests, a_rom_sets_the_size);
    tcase_add_test(tests, an_unknown_footer_is_never_lost);
}
