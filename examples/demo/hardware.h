/* The Game Boy's registers and memory, by the names that Pan Docs gives them. */
#ifndef FLOE_HARDWARE_H
#define FLOE_HARDWARE_H

#include <stdint.h>

#define BYTE_AT(address) (*(volatile uint8_t *)(address))

#define P1 BYTE_AT(0xFF00)
#define IF BYTE_AT(0xFF0F)
#define NR10 BYTE_AT(0xFF10)
#define NR11 BYTE_AT(0xFF11)
#define NR12 BYTE_AT(0xFF12)
#define NR13 BYTE_AT(0xFF13)
#define NR14 BYTE_AT(0xFF14)
#define NR21 BYTE_AT(0xFF16)
#define NR22 BYTE_AT(0xFF17)
#define NR23 BYTE_AT(0xFF18)
#define NR24 BYTE_AT(0xFF19)
#define NR30 BYTE_AT(0xFF1A)
#define NR32 BYTE_AT(0xFF1C)
#define NR33 BYTE_AT(0xFF1D)
#define NR34 BYTE_AT(0xFF1E)
#define NR42 BYTE_AT(0xFF21)
#define NR43 BYTE_AT(0xFF22)
#define NR44 BYTE_AT(0xFF23)
#define NR50 BYTE_AT(0xFF24)
#define NR51 BYTE_AT(0xFF25)
#define NR52 BYTE_AT(0xFF26)
#define LCDC BYTE_AT(0xFF40)
#define STAT BYTE_AT(0xFF41)
#define SCY BYTE_AT(0xFF42)
#define LY BYTE_AT(0xFF44)
#define LYC BYTE_AT(0xFF45)
#define BGP BYTE_AT(0xFF47)
#define OBP0 BYTE_AT(0xFF48)
#define WY BYTE_AT(0xFF4A)
#define WX BYTE_AT(0xFF4B)
#define VBK BYTE_AT(0xFF4F)
#define BCPS BYTE_AT(0xFF68)
#define BCPD BYTE_AT(0xFF69)
#define OCPS BYTE_AT(0xFF6A)
#define OCPD BYTE_AT(0xFF6B)
#define IE BYTE_AT(0xFFFF)
#define MBC_RAM_GATE BYTE_AT(0x1000)

#define TILE_DATA ((uint8_t *)0x8000)
#define BACKGROUND_MAP ((uint8_t *)0x9800)
#define WINDOW_MAP ((uint8_t *)0x9C00)
#define CARTRIDGE_RAM ((volatile uint16_t *)0xA000)
#define WAVE_RAM ((uint8_t *)0xFF30)

enum { SCREEN_WIDTH = 160, SCREEN_HEIGHT = 144, MAP_WIDTH = 32, WX_LEFT_EDGE = 7 };
enum { P1_SELECT_BUTTONS = 0x10, P1_SELECT_PAD = 0x20, P1_SELECT_NONE = 0x30 };
enum { KEY_UP = 0x04, KEY_A = 0x10, KEY_B = 0x20, KEY_START = 0x80 };
enum { INTERRUPT_VBLANK = 0x01, INTERRUPT_STAT = 0x02, STAT_ON_LYC = 0x40 };
enum { RAM_CLOSED = 0x00, RAM_OPEN = 0x0A, PALETTE_AUTO_INCREMENT = 0x80 };
enum { OBJECT_LEFT = 8, OBJECT_TOP = 16, OBJECT_FLIP_Y = 0x40 };
enum {
    LCDC_BACKGROUND = 0x01,
    LCDC_OBJECTS = 0x02,
    LCDC_TALL_OBJECTS = 0x04,
    LCDC_TILES_AT_8000 = 0x10,
    LCDC_WINDOW = 0x20,
    LCDC_WINDOW_AT_9C00 = 0x40,
    LCDC_ON = 0x80
};

#endif
