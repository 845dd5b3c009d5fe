/**
 * @file
 * What a cartridge keeps while the power is off, in the files that emulators share, and its real-time clock.
 *
 * The library never reads the host's clock. Each `now` is the caller's time in seconds since 1970, or 0 for none.
 */
#ifndef GBCORE_BATTERY_H
#define GBCORE_BATTERY_H

#include "base.h"

GB_BEGIN_DECLS

/** Flags for gb_load_battery(). */
enum gb_battery_flag {
    GB_BATTERY_SWAP_WORDS = 1 << 0 /**< An MBC7's file has big-endian words, as mGBA writes them. */
};

/** What gb_load_battery() can find amiss in a file that it loads all the same. Each is also logged. */
enum gb_battery_warning {
    GB_BATTERY_SHORT = 1 << 0,    /**< The file is shorter than the RAM, the rest of which is now blank. */
    GB_BATTERY_UNREAD = 1 << 1,   /**< Some of the file was not understood. Back it up before replacing it. */
    GB_BATTERY_NO_CLOCK = 1 << 2, /**< The cartridge has a clock and the file has none, so the clock is as it was. */
    GB_BATTERY_FUTURE = 1 << 3    /**< The file was written after `now`, so the clock has not caught up. */
};

/** Bytes in this cartridge's battery file; 0 if it has no battery. Constant for the life of the handle. @since 0.1 */
GB_API size_t gb_battery_size(const gb_t *gb);

/**
 * Writes a battery file: the cartridge's RAM, then its clock if it has one.
 * @param gb the console
 * @param now stored with the clock, which catches up from it when the file is loaded
 * @param[out] buffer receives the file
 * @param capacity bytes available at `buffer`
 * @param[out] written receives the file's length; may be NULL
 * @return #GB_OK, #GB_ERROR_UNSUPPORTED or #GB_ERROR_BUFFER_TOO_SMALL
 * @since 0.1
 */
GB_API gb_status_t gb_save_battery(gb_t *gb, int64_t now, void *buffer, size_t capacity, size_t *written);

/**
 * Reads a battery file of any emulator. Call it before the first frame, since games look at their RAM as they start.
 * @param gb the console
 * @param flags bits of #gb_battery_flag
 * @param now the clock catches up on the time since the file was written; with 0 it goes on from where it stood
 * @param buffer the file
 * @param size its length
 * @param[out] warnings receives bits of #gb_battery_warning; may be NULL
 * @return #GB_OK, #GB_ERROR_ARGUMENT, #GB_ERROR_UNSUPPORTED, #GB_ERROR_EMPTY, #GB_ERROR_TOO_LARGE, or
 * #GB_ERROR_CORRUPT for a file that is plainly a state or a ROM
 * @since 0.1
 */
GB_API gb_status_t gb_load_battery(gb_t *gb, uint32_t flags, int64_t now, const void *buffer, size_t size,
                                   uint32_t *warnings);

/**
 * A counter that has moved since the previous call if the RAM differs, by whatever means, or the clock was set.
 * The clock's ticking does not move it. Note its value after loading or saving, and save again when it differs.
 * The call reads all of the RAM, in some microseconds; the game's writes cost nothing.
 * @since 0.1
 */
GB_API uint64_t gb_battery_changes(gb_t *gb);

/** Bytes that gb_save_rtc() writes; 0 without a clock. Constant for the life of the handle. @since 0.1 */
GB_API size_t gb_rtc_file_size(const gb_t *gb);

/** Like gb_save_battery(), but writes the clock alone, for a frontend that keeps it in a `.rtc` file. @since 0.1 */
GB_API gb_status_t gb_save_rtc(gb_t *gb, int64_t now, void *buffer, size_t capacity, size_t *written);

/**
 * Reads a `.rtc` file: any clock that can end a battery file, or Gambatte's, which needs `now`.
 * @return #GB_OK, #GB_ERROR_UNSUPPORTED, #GB_ERROR_EMPTY or #GB_ERROR_CORRUPT
 * @since 0.1
 */
GB_API gb_status_t gb_load_rtc(gb_t *gb, int64_t now, const void *buffer, size_t size);

/** The seconds that the clock's counters add up to. Fails with #GB_ERROR_UNSUPPORTED. @since 0.1 */
GB_API gb_status_t gb_get_rtc(gb_t *gb, uint64_t *seconds);

/** Sets the clock as if it had run for `seconds` from zero. Fails with #GB_ERROR_UNSUPPORTED. @since 0.1 */
GB_API gb_status_t gb_set_rtc(gb_t *gb, uint64_t seconds);

/** Lets `seconds` pass for the clock, unless the game has stopped it. Fails with #GB_ERROR_UNSUPPORTED. @since 0.1 */
GB_API gb_status_t gb_advance_rtc(gb_t *gb, uint64_t seconds);

/**
 * Cuts the clock off from emulated time, or joins them again. The calls above still move it. States and snapshots
 * carry this setting. Fails with #GB_ERROR_UNSUPPORTED.
 * @since 0.1
 */
GB_API gb_status_t gb_freeze_rtc(gb_t *gb, bool frozen);

GB_END_DECLS

#endif
