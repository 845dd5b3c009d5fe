/*
 * The cartridge clock as RETRO_MEMORY_RTC. The frontend copies its .rtc file into that memory and out of it whenever
 * it likes, without a word, so the memory is compared before each frame and written again after it.
 */
#include "core.h"

#include <string.h>
#include <time.h>

enum { FILE_SIZE_MAX = 256, GAMBATTE_FILE_SIZE = 8 };

static struct {
    size_t size;
    uint8_t shared[FILE_SIZE_MAX];
    uint8_t as_left[FILE_SIZE_MAX];
} rtc;

void clock_start(void)
{
    memset(&rtc, 0, sizeof rtc);
    if (gb_rtc_file_size(core.gb) <= FILE_SIZE_MAX) rtc.size = gb_rtc_file_size(core.gb);
}

void *clock_memory(size_t *size)
{
    *size = rtc.size;
    return rtc.size > 0 ? rtc.shared : NULL;
}

void clock_import(void)
{
    if (rtc.size == 0 || memcmp(rtc.shared, rtc.as_left, rtc.size) == 0) return;
    /* The frontend does not say how long its file was, but a short one leaves the rest of the memory alone. */
    size_t size = rtc.size;
    if (size > GAMBATTE_FILE_SIZE &&
        memcmp(rtc.shared + GAMBATTE_FILE_SIZE, rtc.as_left + GAMBATTE_FILE_SIZE, size - GAMBATTE_FILE_SIZE) == 0)
        size = GAMBATTE_FILE_SIZE;
    bool catch_up = core.clock_catches_up || size == GAMBATTE_FILE_SIZE; /* which holds only a starting time */
    gb_load_rtc(core.gb, catch_up ? time(NULL) : 0, rtc.shared, size);
    memcpy(rtc.as_left, rtc.shared, rtc.size);
}

void clock_export(void)
{
    if (rtc.size == 0) return;
    gb_save_rtc(core.gb, time(NULL), rtc.as_left, rtc.size, NULL);
    memcpy(rtc.shared, rtc.as_left, rtc.size);
}
