/**
 * @file
 * Game Genie and GameShark codes, and a search for the address of a value.
 */
#ifndef GBCORE_CHEATS_H
#define GBCORE_CHEATS_H

#include "base.h"
#include "memory.h"

GB_BEGIN_DECLS

/**
 * Switches codes on. They are settings: they last across resets and loads, and pass to a clone, but are in no state.
 * @param gb the console
 * @param codes Game Genie (`ABC-DEF` or `ABC-DEF-GHI`) or GameShark (eight digits) codes, in any letter case and
 *              separated by `+`, `,`, `;` or white space
 * @param[out] id receives one number for all of them, never 0; may be NULL
 * @return #GB_OK, #GB_ERROR_NO_MEMORY, or #GB_ERROR_ARGUMENT for a bad code, which gb_last_error() names
 * @since 0.1
 */
GB_API gb_status_t gb_add_cheat(gb_t *gb, const char *codes, uint32_t *id);

/**
 * Switches off what one gb_add_cheat() switched on.
 * @return #GB_OK, #GB_ERROR_ARGUMENT or #GB_ERROR_NO_MEMORY
 * @since 0.1
 */
GB_API gb_status_t gb_remove_cheat(gb_t *gb, uint32_t id);

/** Switches every code off. @since 0.1 */
GB_API void gb_clear_cheats(gb_t *gb);

/** The places in RAM that may still hold a value, each with what it held when last looked at. @since 0.1 */
typedef struct gb_search gb_search_t;

/** How a value is stored. Without any of these, it is unsigned binary with its low byte first. */
enum gb_search_flag {
    GB_SEARCH_BIG_ENDIAN = 1 << 0, /**< The high byte comes first. */
    GB_SEARCH_SIGNED = 1 << 1,     /**< Two's complement. */
    GB_SEARCH_BCD = 1 << 2         /**< Two decimal digits in each byte. Not with #GB_SEARCH_SIGNED. */
};

/** What a place must satisfy to stay in a search: a value of #gb_search_test. @since 0.1 */
typedef int32_t gb_search_test_t;

/** Values of #gb_search_test_t. */
enum gb_search_test {
    GB_SEARCH_EQUAL = 0,     /**< It holds the operand. */
    GB_SEARCH_NOT_EQUAL = 1, /**< It holds anything else. */
    GB_SEARCH_LESS = 2,      /**< It holds less than the operand. */
    GB_SEARCH_GREATER = 3,   /**< It holds more than the operand. */
    GB_SEARCH_UNCHANGED = 4, /**< It holds what it did. */
    GB_SEARCH_CHANGED = 5,   /**< It does not. */
    GB_SEARCH_DECREASED = 6, /**< It holds less than it did. */
    GB_SEARCH_INCREASED = 7, /**< It holds more than it did. */
    GB_SEARCH_CHANGED_BY = 8 /**< It holds what it did plus the operand, which may be negative. */
};

/** A place that is still in a search. It comes in arrays, so it has no `size` and never grows. @since 0.1 */
typedef struct gb_search_result {
    int64_t value;      /**< What it held when last looked at. */
    gb_region_t region; /**< Work RAM, high RAM or cartridge RAM. */
    uint32_t offset;    /**< Within gb_get_region(). */
    int32_t bank;       /**< As gb_get_bank() numbers it. */
    uint32_t address;   /**< Where the CPU sees it while that bank is mapped. */
} gb_search_result_t;

/**
 * Starts a search over every bank of work RAM, high RAM and cartridge RAM, and takes a first look at them.
 * @param gb the console, which the search does not refer to later
 * @param width bytes in the value: 1 to 4
 * @param flags bits of #gb_search_flag
 * @param[out] search receives the search, to be freed with gb_search_destroy()
 * @return #GB_OK, #GB_ERROR_ARGUMENT or #GB_ERROR_NO_MEMORY
 * @since 0.1
 */
GB_API gb_status_t gb_search_create(gb_t *gb, uint32_t width, uint32_t flags, gb_search_t **search);

/** Frees a search. NULL is ignored. @since 0.1 */
GB_API void gb_search_destroy(gb_search_t *search);

/**
 * Looks again, and keeps the places that pass a test. Tests without an operand ignore it.
 * @return #GB_OK, or #GB_ERROR_ARGUMENT for an unknown test or a console with other amounts of RAM
 * @since 0.1
 */
GB_API gb_status_t gb_search_narrow(gb_search_t *search, gb_t *gb, gb_search_test_t test, int64_t operand);

/** How many places are left. @since 0.1 */
GB_API size_t gb_search_count(const gb_search_t *search);

/** Writes the first `capacity` places at most, and returns how many it wrote. @since 0.1 */
GB_API size_t gb_search_results(const gb_search_t *search, gb_search_result_t *results, size_t capacity);

GB_END_DECLS

#endif
