/* One Genesis, written by hand at the offsets that the reference gives for each format. */
#include "expect.h"

#include <string.h>

enum { GST_SIZE = 0x22478, KSS_SIZE = 0x2274A, GNS_SIZE = 0x221EC, OLD_GNS_SIZE = 0x221E0 };
enum { PC = 0x123456, OTHER_SP = 0xFF8000, FIRST_D = 100, FIRST_A = 200, FIRST_Z80 = 300, FIRST_VDP = 40, IR = 0x3F21 };
enum { SUPERVISOR = 0x2704, USER = 0x0004 };
enum order { AS_IS, SWAPPED };

static uint8_t bytes[KSS_SIZE];
static uint8_t ram[0x10000], vram[0x10000], cram[0x80], vsram[0x50], z80_ram[0x2000]; /* words high byte first */

static void start(const char *signature)
{
    memset(bytes, 0, sizeof bytes);
    memcpy(bytes, signature, strlen(signature) + 1);
    fill_randomly(ram, sizeof ram, 1);
    fill_randomly(vram, sizeof vram, 2);
    fill_randomly(cram, sizeof cram, 3);
    fill_randomly(vsram, sizeof vsram, 4);
    fill_randomly(z80_ram, sizeof z80_ram, 5);
}

#define PLACE(at, memory, order) place(at, memory, sizeof(memory), order)
static void place(size_t at, const uint8_t *memory, size_t size, enum order order)
{
    for (size_t i = 0; i < size; i++) bytes[at + i] = memory[i ^ order];
}

static void count_up(size_t at, size_t width, size_t count, unsigned first)
{
    for (size_t i = 0; i < count; i++) put_little(bytes + at + i * width, width, first + i);
}

static void put_gst(unsigned sr, bool has_z80, bool has_iff)
{
    start("GST");
    put_little(bytes + 6, 2, 0x40E0);
    count_up(0x80, 4, 8, FIRST_D);
    count_up(0xA0, 4, 8, FIRST_A);
    put_little(bytes + 0xC8, 4, PC);
    put_little(bytes + 0xD0, 2, sr);
    put_little(bytes + 0xD2, 4, sr == SUPERVISOR ? OTHER_SP : FIRST_A + 7);
    put_little(bytes + 0xD6, 4, sr == SUPERVISOR ? 0 : OTHER_SP);
    count_up(0xFA, 1, 24, FIRST_VDP);
    PLACE(0x112, cram, SWAPPED);
    PLACE(0x192, vsram, AS_IS);
    if (has_z80) count_up(0x404, 4, 12, FIRST_Z80);
    bytes[0x434] = has_z80 ? IR >> 8 : 0;
    bytes[0x438] = has_iff;
    bytes[0x439] = 1;
    PLACE(0x474, z80_ram, AS_IS);
    PLACE(0x2478, ram, AS_IS);
    PLACE(0x12478, vram, AS_IS);
    put_file("game.gs0", bytes, GST_SIZE);
}

static void put_kss(unsigned sr)
{
    start("KSS\1\xAB\xCD");
    memset(bytes + 8, '\x1B', 0x8F);
    PLACE(0x98, z80_ram, AS_IS);
    PLACE(0x2098, ram, AS_IS);
    PLACE(0x12098, vram, AS_IS);
    PLACE(0x22098, cram, AS_IS);
    PLACE(0x22298, vsram, AS_IS);
    count_up(0x2235C, 4, 8, FIRST_D);
    count_up(0x2237C, 4, 8, FIRST_A);
    put_little(bytes + 0x2239C, 4, OTHER_SP);
    put_little(bytes + 0x223A0, 4, PC);
    put_little(bytes + 0x223A4, 4, sr);
    count_up(0x223AE, 1, 24, FIRST_VDP);
    put_little(bytes + 0x22748, 2, 5000);
    put_file("state", bytes, KSS_SIZE);
}

static void put_gns(unsigned sr)
{
    start("GNS\1\3");
    count_up(0x8, 4, 8, FIRST_D);
    count_up(0x28, 4, 8, FIRST_A);
    put_little(bytes + 0x48, 4, OTHER_SP);
    put_little(bytes + 0x4C, 4, sr);
    put_little(bytes + 0x50, 4, PC);
    count_up(0x58, 4, 8, 25);
    PLACE(0x78, ram, SWAPPED);
    PLACE(0x10078, vram, SWAPPED);
    PLACE(0x20078, cram, SWAPPED);
    PLACE(0x200F8, vsram, SWAPPED);
    count_up(0x20148, 4, 24, FIRST_VDP);
    count_up(0x201A8, 4, 7, 1);
    count_up(0x201CC, 2, 12, FIRST_Z80);
    put_little(bytes + 0x201E4, 2, IR);
    put_little(bytes + 0x201E8, 2, 1);
    PLACE(0x201EC, z80_ram, AS_IS);
    put_file("state", bytes, GNS_SIZE);
}

static void put_old_gns(unsigned sr)
{
    start("");
    PLACE(0, ram, AS_IS);
    PLACE(0x10000, vram, AS_IS);
    PLACE(0x20000, z80_ram, AS_IS);
    PLACE(0x22000, cram, AS_IS);
    PLACE(0x22080, vsram, AS_IS);
    count_up(0x220D0, 4, 8, FIRST_A);
    put_little(bytes + 0x220F0, 4, OTHER_SP);
    count_up(0x220F4, 4, 8, FIRST_D);
    put_little(bytes + 0x22114, 4, sr);
    put_little(bytes + 0x22118, 4, PC);
    count_up(0x2211C, 4, 12, FIRST_Z80);
    put_little(bytes + 0x2214C, 4, IR);
    count_up(0x22154, 4, 24, FIRST_VDP);
    count_up(0x221B4, 4, 8, 1);
    memcpy(bytes + 0x221DB, "\1\1GNS", sizeof "\1\1GNS");
    put_file("state", bytes, OLD_GNS_SIZE);
}

static const struct {
    void (*put)(unsigned sr);
    bool has_z80, has_iff;
    const char *report;
} formats[] = {
    {put_kss, false, false, "{'format': 'kss', 'rom': {'checksum': 'abcd'}, 'vdp': {'address': 5000}}"},
    {put_gns, true, true,
     "{'format': 'gns', 'version': '1.3', 'cpu': {'pending_interrupts': {'level1': 25, 'count': 32}},"
     " 'vdp': {'access_mode': 2, 'address': 3, 'line_counter': 7}, 'z80': {'registers': {'r': 33}}}"},
    {put_old_gns, true, false,
     "{'format': 'gns', 'writer': 'Genital 1.1', 'vdp': {'address': 2, 'access_mode': 3, 'address_top': 8}}"},
};

START_TEST(each_format_converts_to_gst_in_both_modes)
{
    for (int supervisor = 0; supervisor < 2; supervisor++) {
        formats[_i].put(supervisor ? SUPERVISOR : USER);
        expect_report("gbcore info state", formats[_i].report);
        put_gst(supervisor ? SUPERVISOR : USER, formats[_i].has_z80, formats[_i].has_iff);
        shell(0, "gbcore convert state out.gs0 && cmp out.gs0 game.gs0");
        const char *registers = supervisor ? "{'registers': {'d0': 100, 'a7': 207, 'usp': 16744448, 'ssp': 207}}"
                                           : "{'registers': {'pc': 1193046, 'usp': 207, 'ssp': 16744448}}";
        expect_report("gbcore info state", registers);
        expect_report("gbcore info game.gs0", registers);
    }
    /* Word order is no difference. */
    expect_report("gbcore diff game.gs0 state", "{'regions': [{'name': 'ym2612'}], 'ranges': []}");
    shell(0, "gbcore info state");
    ck_assert_ptr_null(strchr(shell_output, '\x1B'));
}
END_TEST

START_TEST(regions_come_out_as_stored_or_big_endian)
{
    put_gns(USER);
    shell(0, "gbcore extract state ram little && gbcore extract state RAM big --big-endian");
    expect_file("little", bytes + 0x78, sizeof ram);
    expect_file("big", ram, sizeof ram);

    put_text("game.GSV", "abc");
    expect_report("gbcore info game.GSV", "{'format': 'gsv', 'regions': [{'size': 3, 'byte_order': 'little'}]}");
    shell(0, "gbcore extract game.GSV battery big --big-endian");
    expect_file("big", "ba\0c", 4);
}
END_TEST

START_TEST(short_and_unknown_states_are_refused)
{
    formats[_i].put(USER);
    /* Once the old GNS has lost its end, only its name tells what it was. */
    shell(0, "head -c -1 state >cut; cp cut cut.gns");
    shell_says(1, formats[_i].put == put_old_gns ? "gbcore info cut.gns" : "gbcore info cut", ": truncated");
    shell_says(1, "gbcore extract state screen a.png", "holds no picture");
    expect_damage_is_survived("state", 16, "gbcore convert bad out");
}
END_TEST

START_TEST(headers_are_judged)
{
    put_gst(USER, true, true);
    expect_report("(printf 'GST@\\340\\0\\0\\0'; tail -c +9 game.gs0; echo more) >other; gbcore info other",
                  "{'format': 'gst', 'genecyst_mark': false, 'z80': {'registers': {'hl2': 311, 'i': 63}}}");
    shell_says(1, "head -c -1 game.gs0 >cut; gbcore info cut", "at least 140408 bytes, not 140407");
    shell_says(1, "printf 'GNS\\2' >new; gbcore info new", "major version 2 is unknown");
}
END_TEST

void add_tests(TCase *tests)
{
    shell_attach(tests);
    tcase_add_loop_test(tests, each_format_converts_to_gst_in_both_modes, 0, COUNT(formats));
    tcase_add_test(tests, regions_come_out_as_stored_or_big_endian);
    tcase_add_loop_test(tests, short_and_unknown_states_are_refused, 0, COUNT(formats));
    tcase_add_test(tests, headers_are_judged);
}
