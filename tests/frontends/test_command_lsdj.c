/* Little Sound Dj's saves and songs. */
#include "expect.h"

#include <string.h>

enum { SONG_SIZE = 0x8000, SAVE_SIZE = 0x20000, BLOCK_SIZE = 0x200 };
enum { NAMES = 0x8000, VERSIONS = 0x8100, MARK = 0x813E, WORKING_SLOT = 0x8140, OWNERS = 0x8141, BLOCKS = 191 };

static uint8_t save[SAVE_SIZE], song[SONG_SIZE];

static uint8_t *block(int number)
{
    return save + SONG_SIZE + number * BLOCK_SIZE;
}

static void mark_working_song(void)
{
    static const size_t places[] = {0x1E78, 0x3E80, 0x7FF0};
    for (int i = 0; i < COUNT(places); i++) put_little(save + places[i], 2, 'r' | 'b' << 8);
}

/* Slot 3 holds a song that uses every token, in block 2 and then block 5. */
static void build_save(void)
{
    static const uint8_t tokens[] = {7, 0xC0, 0xC0, 0xE0, 0xE0, 0xC0, 0xE0, 5, 0xE0, 0xF0, 2, 0xE0, 0xF1, 1, 0xE0, 5};
    static const char unpacked[] = "\x07\xC0\xE0\xE0\xE0\xE0\xE0\xE0"
                                   "\x8E\xCD\xCC\xBB\xAA\xA9\x99\x88\x87\x76\x66\x55\x54\x43\x32\x31"
                                   "\x8E\xCD\xCC\xBB\xAA\xA9\x99\x88\x87\x76\x66\x55\x54\x43\x32\x31"
                                   "\xA8\0\0\xFF\0\0\3\0\0\xD0\0\0\0\xF3\0\0";
    memset(save, 0, sizeof save);
    mark_working_song();
    put_little(save + MARK, 2, 'j' | 'k' << 8);
    memset(save + OWNERS, 0xFF, BLOCKS);
    save[WORKING_SLOT] = save[OWNERS + 1] = save[OWNERS + 4] = 3;
    memcpy(save + NAMES + 3 * 8, "../A\x1B", sizeof "../A\x1B");
    save[VERSIONS + 3] = 12;
    memcpy(block(2), tokens, sizeof tokens);

    uint8_t *at = block(5);
    for (size_t left = SONG_SIZE - (sizeof unpacked - 1); left > 0; left -= at[2], at += 3)
        put_little(at, 3, 0xC0 | 9 << 8 | (left < 255 ? left : 255) << 16);
    put_little(at, 2, 0xFFE0);
    memset(song, 9, sizeof song);
    memcpy(song, unpacked, sizeof unpacked - 1);
    put_file("a.sav", save, sizeof save);
}

START_TEST(songs_are_listed_and_unpacked)
{
    build_save();
    expect_report("gbcore info a.sav", "{'format': 'lsdj-sav', 'working_slot': 3, 'free_blocks': 189,"
                                       " 'songs': [{'slot': 3, 'name': '../A\\u001b', 'version': 12, 'blocks': 2}]}");
    shell(0, "gbcore extract a.sav song3 song");
    expect_file("song", song, sizeof song);
    shell(0, "gbcore lsdj a.sav . --export all && gbcore extract 03-_._A_.lsdsng song song");
    expect_file("song", song, sizeof song);
    expect_report("gbcore info working.lsdsng", "{'format': 'lsdj-song', 'songs': [{'version': 12}]}");
    expect_file("a.sav", save, sizeof save);
}
END_TEST

START_TEST(any_working_song_survives_export_and_import)
{
    /* Noise, then ever longer runs that are rich in the two escapes. */
    build_save();
    fill_randomly(save, SONG_SIZE, (uint32_t)_i);
    for (size_t i = 1; _i > 0 && i < SONG_SIZE; i++)
        save[i] = save[i] % (1 << _i) ? save[i - 1] : (uint8_t)(0xC0 + (save[i + 1] & 0x31));
    if (_i == 8) memset(save, 0xC0, SONG_SIZE); /* the worst case */
    if (_i == 7) memcpy(save + SONG_SIZE - 1000, song, 1000);
    mark_working_song();
    put_file("a.sav", save, sizeof save);
    shell(0, "gbcore lsdj a.sav packed --export working && gbcore lsdj a.sav b.sav --import packed &&"
             "gbcore extract b.sav song0 new && gbcore extract b.sav song3 old &&"
             "gbcore lsdj b.sav again --export 0 && cmp packed again");
    expect_file("new", save, SONG_SIZE);
    expect_file("old", song, sizeof song);
}
END_TEST

START_TEST(songs_are_removed_by_name_or_slot)
{
    build_save();
    memcpy(save + NAMES + 3 * 8, "EIGHT LTjunk", sizeof "EIGHT LTjunk");
    put_file("a.sav", save, sizeof save);
    shell(0, "gbcore lsdj a.sav s.lsdsng --export 'eight lt' && gbcore lsdj a.sav a.sav --import s.lsdsng");
    shell_says(1, "gbcore lsdj a.sav a.sav --remove 'EIGHT LT'", "2 songs are called");
    shell_says(1, "gbcore lsdj a.sav a.sav --remove 1", "slot 1 is empty");
    shell_says(1, "gbcore lsdj a.sav a.sav --remove EIGHT", "no song is called");
    shell_says(2, "gbcore lsdj a.sav a.sav", "needs either");
    expect_report("gbcore lsdj a.sav a.sav --remove 3 && gbcore info a.sav",
                  "{'working_slot': null, 'free_blocks': 189, 'songs': [{'slot': 0, 'name': 'EIGHT LT'}]}");
    shell_says(0, "(cat s.lsdsng; head -c 16384 /dev/zero) >p.lsdprj; gbcore lsdj a.sav a.sav --import p.lsdprj",
               "kits");
    expect_report("gbcore info p.lsdprj", "{'kits': 1}");
}
END_TEST

START_TEST(a_full_file_system_is_left_alone)
{
    build_save();
    shell(
        0,
        "gbcore lsdj a.sav s.lsdsng --export 3 && head -c 65536 a.sav >small.sav && head -c 32768 a.sav >tiny.sav &&"
        "for i in $(seq 30); do gbcore lsdj small.sav small.sav --import s.lsdsng || exit; done && cp small.sav full &&"
        "for i in $(seq 31); do gbcore lsdj a.sav a.sav --import s.lsdsng || exit; done");
    shell_says(1, "gbcore lsdj a.sav a.sav --import s.lsdsng", "all 32 slots are taken");
    shell_says(1, "gbcore lsdj small.sav small.sav --import s.lsdsng", "needs 2 blocks, and 1 are free");
    shell_says(1, "cmp small.sav full && gbcore lsdj tiny.sav out --import s.lsdsng", "working song alone");
    expect_report(
        "gbcore convert tiny.sav big --pad 131072 && gbcore lsdj big big --import s.lsdsng && gbcore info big",
        "{'free_blocks': 189, 'songs': [{'slot': 0}]}");
}
END_TEST

static const struct {
    size_t at;
    uint8_t value;
    const char *message;
} faults[] = {
    {MARK, 0, "lacks LSDj's mark"},
    {OWNERS + 9, 40, "block 10 belongs to song 40"},
    {OWNERS + 4, 0xFF, "block 5, which is not its own"},
    {SONG_SIZE + 2 * BLOCK_SIZE + 15, 2, "does not unpack"}, /* a loop */
    {SONG_SIZE + 2 * BLOCK_SIZE + 15, 0, "block 0, which is not its own"},
    {SONG_SIZE + 2 * BLOCK_SIZE + 7, 4, "does not unpack"}, /* a byte short */
    {SONG_SIZE + 2 * BLOCK_SIZE + 7, 6, "does not unpack"}, /* a byte over */
};

START_TEST(damage_is_named)
{
    build_save();
    shell(0, "gbcore lsdj a.sav s.lsdsng --export 3");
    save[faults[_i].at] = faults[_i].value;
    put_file("a.sav", save, sizeof save);
    shell_says(1, "gbcore info a.sav", faults[_i].message);
    shell_says(1, "gbcore lsdj a.sav a.sav --import s.lsdsng", faults[_i].message);
    expect_file("a.sav", save, sizeof save);
    shell(0, "gbcore lsdj a.sav w.lsdsng --export working");
}
END_TEST

START_TEST(truncation_is_named)
{
    build_save();
    shell_says(1, "head -c 40000 a.sav >cut; gbcore info cut", "cut: truncated");
    shell_says(1, "gbcore lsdj a.sav s --export working; head -c 100 s >cut.lsdsng; gbcore info cut.lsdsng",
               "truncated");
    shell_says(1, "gbcore lsdj probe.gb out --export 0", "not a Little Sound Dj save");
    expect_damage_is_survived("s", 512, "gbcore lsdj a.sav out --import bad");
}
END_TEST

void add_tests(TCase *tests)
{
    shell_attach(tests);
    tcase_add_test(tests, songs_are_listed_and_unpacked);
    tcase_add_loop_test(tests, any_working_song_survives_export_and_import, 0, 9);
    tcase_add_test(tests, songs_are_removed_by_name_or_slot);
    tcase_add_test(tests, a_full_file_system_is_left_alone);
    tcase_add_loop_test(tests, damage_is_named, 0, COUNT(faults));
    tcase_add_test(tests, truncation_is_named);
}
