/**
 * @file
 * What the picture is made of, as plain arrays, and layers that can be left out. None of it changes the emulation.
 */
#ifndef GBCORE_GRAPHICS_H
#define GBCORE_GRAPHICS_H

#include "base.h"

GB_BEGIN_DECLS

#define GB_OBJECT_COUNT 40    /**< Entries in OAM. */
#define GB_TILES_PER_BANK 384 /**< Tiles in a bank of video RAM. Colour models have two banks. */
#define GB_TILE_PIXELS 64     /**< Eight rows of eight. */
#define GB_MAP_SIZE 32        /**< Tiles across and down a map. */
#define GB_PALETTE_COUNT 16   /**< Eight for the background, then eight for objects. */

/** The layers of the picture. */
enum gb_layer {
    GB_LAYER_BACKGROUND = 1 << 0, /**< The background. */
    GB_LAYER_WINDOW = 1 << 1,     /**< The window. */
    GB_LAYER_OBJECTS = 1 << 2,    /**< The objects. */
    GB_LAYER_ALL = 7              /**< All three. */
};

/** Bits in the attributes of an object or a map's entry. */
enum gb_attribute {
    GB_ATTRIBUTE_FLIP_X = 1 << 5,  /**< Mirrored left to right. */
    GB_ATTRIBUTE_FLIP_Y = 1 << 6,  /**< Mirrored top to bottom. */
    GB_ATTRIBUTE_PRIORITY = 1 << 7 /**< Colours 1 to 3 of the background and window cover the object. */
};

/** An entry of OAM. It comes in arrays, so it has no `size` and never grows. @since 0.1 */
typedef struct gb_object {
    int16_t x;          /**< Its left edge on the screen: -8 to 247. */
    int16_t y;          /**< Its top edge: -16 to 239. */
    uint16_t tile;      /**< Its top tile, as an index into gb_get_tiles(). */
    uint8_t attributes; /**< As in OAM: see #gb_attribute. */
    uint8_t palette;    /**< As an index into gb_get_palettes(). */
    uint8_t height;     /**< 8 or 16. */
    uint8_t on_screen;  /**< 1 if some of its rectangle lies within the screen, else 0. */
} gb_object_t;

/** The map that a layer shows at present. @since 0.1 */
typedef struct gb_tile_map {
    uint32_t size;    /**< `sizeof(gb_tile_map_t)`, set by the caller. */
    uint16_t address; /**< 9800 or 9C00. */
    uint16_t enabled; /**< 1 if LCDC shows the layer, else 0. */
    int16_t scroll_x; /**< The map's pixel at the screen's left edge: SCX, or 7 - WX for the window. */
    int16_t scroll_y; /**< The map's pixel at the screen's top edge: SCY, or -WY for the window. */
    uint16_t tiles[GB_MAP_SIZE][GB_MAP_SIZE];     /**< By row and column: indices into gb_get_tiles(). */
    uint8_t attributes[GB_MAP_SIZE][GB_MAP_SIZE]; /**< Palette in bits 0 to 2, and #gb_attribute; or 0. */
} gb_tile_map_t;

/** Decodes all of OAM. @since 0.1 */
GB_API void gb_get_objects(gb_t *gb, gb_object_t objects[GB_OBJECT_COUNT]);

/**
 * Decodes a layer's map.
 * @param gb the console
 * @param layer #GB_LAYER_BACKGROUND or #GB_LAYER_WINDOW
 * @param[out] map has its `size` set by the caller
 * @return #GB_OK or #GB_ERROR_ARGUMENT
 * @since 0.1
 */
GB_API gb_status_t gb_get_tile_map(gb_t *gb, uint32_t layer, gb_tile_map_t *map);

/** How many tiles the model has room for: #GB_TILES_PER_BANK, or twice that. @since 0.1 */
GB_API size_t gb_tile_count(const gb_t *gb);

/**
 * Decodes every tile, in the order of video RAM.
 * @param gb the console
 * @param[out] pixels receives #GB_TILE_PIXELS colour numbers, 0 to 3, for each of gb_tile_count() tiles
 * @param capacity bytes available at `pixels`
 * @return #GB_OK or #GB_ERROR_BUFFER_TOO_SMALL
 * @since 0.1
 */
GB_API gb_status_t gb_get_tiles(gb_t *gb, uint8_t *pixels, size_t capacity);

/**
 * Gives the colour, as 0xRRGGBB, that gb_get_picture() would show for each colour number of each palette: the four of
 * palette 0 first. A game without colour has palettes 0 (BGP), 8 (OBP0) and 9 (OBP1); the rest are then black.
 * A Super Game Boy colours by the place on the screen, so there these are the shades of gb_set_shades().
 * @since 0.1
 */
GB_API void gb_get_palettes(gb_t *gb, uint32_t colors[GB_PALETTE_COUNT * 4]);

/**
 * Chooses the layers to draw from now on, as bits of #gb_layer; at first, all. Where a hidden background or window
 * would be, its tiles have colour 0 throughout.
 * @since 0.1
 */
GB_API void gb_set_layers(gb_t *gb, uint32_t layers);

/** The layers that are drawn. @since 0.1 */
GB_API uint32_t gb_get_layers(const gb_t *gb);

GB_END_DECLS

#endif
