/**
 * @file
 * The Super Game Boy's border and its further players. Its colours need no call: gb_get_picture() shows them.
 */
#ifndef GBCORE_SGB_H
#define GBCORE_SGB_H

#include "base.h"
#include "picture.h"

GB_BEGIN_DECLS

#define GB_BORDER_WIDTH 256  /**< Pixels across the television's picture, with the screen in its middle. */
#define GB_BORDER_HEIGHT 224 /**< Pixels down it. */
#define GB_MAX_PLAYERS 4     /**< The most joypads that a game can read. */

/**
 * Like gb_get_picture(), but writes #GB_BORDER_WIDTH by #GB_BORDER_HEIGHT pixels: the screen within its border.
 * The border is black until the game sends one, and on other models. gb_picture_changes() covers it.
 * @since 0.1
 */
GB_API gb_status_t gb_get_bordered_picture(gb_t *gb, gb_pixel_format_t format, void *pixels, size_t pitch,
                                           size_t capacity);

/** How many joypads the game has asked to read: 1, 2 or 4. It is 1 on other models. @since 0.1 */
GB_API uint32_t gb_get_player_count(const gb_t *gb);

/**
 * Holds exactly these buttons on one joypad from now on.
 * @param gb the console
 * @param player from 0, whose joypad gb_set_buttons() also sets, to #GB_MAX_PLAYERS - 1
 * @param buttons bits of #gb_button
 * @return #GB_OK, #GB_ERROR_ARGUMENT, or #GB_ERROR_UNSUPPORTED for a player past 0 on another model
 * @since 0.1
 */
GB_API gb_status_t gb_set_player_buttons(gb_t *gb, uint32_t player, uint32_t buttons);

/** The buttons that a player holds; none for a joypad that the model lacks. @since 0.1 */
GB_API uint32_t gb_get_player_buttons(const gb_t *gb, uint32_t player);

GB_END_DECLS

#endif
