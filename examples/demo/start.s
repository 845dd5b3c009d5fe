; Start-up, the interrupt handlers, and the work that must fit into VBlank.
        .module start
        .globl _main

STAT = 0x41
SCX = 0x43
DMA = 0x46
STAT_BUSY = 0x02                ; set in modes 2 and 3
BOOT_A_ON_COLOR = 0x11
WRAM = 0xC000
WRAM_END = 0xE000
_game == 0xC000
_objects == 0xC100
HRAM_DMA = 0xFF80

        .area _HEADER (ABS)
        .org 0x40
        jp vblank
        .org 0x48
        jp below_sky
        .org 0x100
        nop
        jp start

        .area _CODE
start:
        di
        ld sp, #WRAM_END
        ld b, a
        ld hl, #WRAM
1$:     xor a
        ld (hl+), a
        ld a, h
        cp #>WRAM_END
        jr nz, 1$

        ld hl, #dma
        ld c, #<HRAM_DMA
2$:     ld a, (hl+)
        ldh (c), a
        inc c
        ld a, c
        cp #<HRAM_DMA + (dma_end - dma)
        jr nz, 2$

        ld a, b
        cp #BOOT_A_ON_COLOR
        jr nz, 3$
        ld a, #1
        ld (_has_color), a
3$:     jp _main

; Runs from high RAM, which is all that the CPU can reach during the transfer.
dma:
        ld a, #>_objects
        ldh (DMA), a
        ld a, #40
1$:     dec a
        jr nz, 1$
        ret
dma_end:

vblank:
        push af
        ld a, #1
        ld (in_vblank), a
        pop af
        reti

; Fires on the sky's last line. The sea scrolls faster than the sky, from the end of that line.
below_sky:
        push af
1$:     ldh a, (STAT)
        and #STAT_BUSY
        jr nz, 1$
        ld a, (sea_scroll)
        ldh (SCX), a
        pop af
        reti

; void show_frame(const uint8_t *transfers): sleeps until VBlank, then sends the objects, the scroll positions and
; each transfer: a count (0 ends the list), an address, the step between addresses, and the bytes.
_show_frame::
        xor a
        ld (in_vblank), a
1$:     ei
        halt
        ld a, (in_vblank)
        or a
        jr z, 1$

        call HRAM_DMA
        ld a, (_sky_x)
        ldh (SCX), a
        ld a, (_sea_x)
        ld (sea_scroll), a

        ld h, d
        ld l, e
2$:     ld a, (hl+)
        or a
        ret z
        ld b, a
        ld a, (hl+)
        ld e, a
        ld a, (hl+)
        ld d, a
        ld a, (hl+)
        ld c, a
3$:     ld a, (hl+)
        ld (de), a
        ld a, e
        add c
        ld e, a
        jr nc, 4$
        inc d
4$:     dec b
        jr nz, 3$
        jr 2$

        .area _HOME
        .area _DATA
_has_color:: .ds 1
_sky_x::     .ds 1
_sea_x::     .ds 1
sea_scroll:  .ds 1
in_vblank:   .ds 1
