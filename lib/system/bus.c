#include "system/bus.h"

#include "ppu/quick_writes.h"
#include "system/inspect.h"
#include "system/io.h"
#include "system/video.h"

enum { CART_HEADER_START = 0x100, CART_HEADER_END = 0x200 };

static uint8_t *vram_at(board_t *board, uint16_t address)
{
    return &board->m.vram[vram_offset(board, address)];
}

uint8_t *gbi_bus_wram(board_t *board, uint16_t address)
{
    unsigned bank = address & WRAM_BANK_SIZE ? MAX(board->m.bus.wram_bank, 1) : 0;
    return &board->m.wram[bank * WRAM_BANK_SIZE + address % WRAM_BANK_SIZE];
}

static bool boot_rom_is_mapped(const board_t *board)
{
    return board->m.bus.boot_rom_mapped && board->boot_rom;
}

static bool boot_rom_answers(const board_t *board, uint16_t address)
{
    if (!boot_rom_is_mapped(board)) return false;
    return address < CART_HEADER_START ||
           (board->model.is_cgb && address >= CART_HEADER_END && address < CGB_BOOT_ROM_SIZE);
}

const uint8_t *gbi_bus_plain_memory(board_t *board, uint16_t address)
{
    if (address >= WRAM_START) return gbi_bus_wram(board, address);
    if (address >= CART_RAM_START)
        return board->cart.ram_readable ? &board->cart.ram_readable[address - CART_RAM_START] : NULL;
    if (address >= VRAM_START) return vram_at(board, address);
    if (address < BUS_PAGE_SIZE && boot_rom_is_mapped(board)) return NULL;
    const uint8_t *bank = board->cart.rom_window[address / ROM_BANK_START];
    return bank ? &bank[address % ROM_BANK_START] : NULL;
}

uint8_t gbi_bus_read_directly(board_t *board, uint16_t address)
{
    const uint8_t *plain = gbi_bus_plain_memory(board, address);
    if (plain) return *plain;
    return boot_rom_answers(board, address) ? board->boot_rom[address] : gbi_cart_read(&board->cart, address, OPEN_BUS);
}

bool gbi_bus_is_external(const board_t *board, uint16_t address)
{
    return address < VRAM_START ||
           (address >= CART_RAM_START && address < (board->model.is_cgb ? WRAM_START : OAM_START));
}

/* The bus holds a byte for about a machine cycle: docboy gdma_source_vram_corruption. */
uint8_t gbi_bus_left_by(board_t *board, uint16_t previous)
{
    const uint8_t *byte = gbi_bus_is_external(board, previous) ? gbi_bus_plain_memory(board, previous) : NULL;
    return byte ? *byte : OPEN_BUS;
}

static void map_pages(origin_t *pages, unsigned start, unsigned size, const uint8_t *bytes)
{
    origin_t origin = origin_of(bytes, start);
    for (unsigned page = 0; page < size / BUS_PAGE_SIZE; page++) pages[start / BUS_PAGE_SIZE + page] = origin;
}

static ALWAYS_INLINE void map_second_bank(board_t *board)
{
    map_pages(board->cpu.pages.read, ROM_BANK_START, VRAM_START - ROM_BANK_START, board->cart.rom_window[1]);
}

static ALWAYS_INLINE void map_cartridge(board_t *board)
{
    page_table_t *pages = &board->cpu.pages;
    const cart_t *cart = &board->cart;
    map_pages(pages->read, 0, ROM_BANK_START, cart->rom_window[0]);
    map_second_bank(board);
    if (UNLIKELY(boot_rom_is_mapped(board))) pages->read[0] = UNMAPPED;
    map_pages(pages->read, CART_RAM_START, WRAM_START - CART_RAM_START, cart->ram_readable);
    map_pages(pages->write, CART_RAM_START, WRAM_START - CART_RAM_START, cart->ram_writable);
}

static void map_wram(board_t *board)
{
    for (unsigned address = WRAM_START; address <= ECHO_START; address += BUS_PAGE_SIZE)
        board->cpu.pages.read[address >> BUS_PAGE_BITS] = board->cpu.pages.write[address >> BUS_PAGE_BITS] =
            (uintptr_t)gbi_bus_wram(board, address) - address;
}

/* While OAM DMA runs nothing is mapped, so that every access outside HRAM meets it. */
static ALWAYS_INLINE void remap(board_t *board, void (*map)(board_t *))
{
    if (!oam_dma_is_busy(&board->m.oam_dma)) map(board);
    cpu_pages_changed(&board->cpu);
}

/* The other pages are never mapped. */
static void unmap(board_t *board)
{
    page_table_t *pages = &board->cpu.pages;
    map_pages(pages->read, 0, VRAM_START, NULL);
    map_pages(pages->read, CART_RAM_START, ECHO_START + BUS_PAGE_SIZE - CART_RAM_START, NULL);
    map_pages(pages->write, CART_RAM_START, ECHO_START + BUS_PAGE_SIZE - CART_RAM_START, NULL);
}

void gbi_bus_remap(board_t *board)
{
    if (oam_dma_is_busy(&board->m.oam_dma)) unmap(board);
    remap(board, map_cartridge);
    remap(board, map_wram);
}

void gbi_bus_select_vram_bank(board_t *board, uint8_t bank)
{
    board->m.bus.vram_bank = bank;
}

void gbi_bus_select_wram_bank(board_t *board, uint8_t bank)
{
    if (board->m.bus.wram_bank == bank) return;
    board->m.bus.wram_bank = bank;
    remap(board, map_wram);
}

void gbi_bus_unmap_boot_rom(board_t *board)
{
    board->m.bus.boot_rom_mapped = false;
    remap(board, map_cartridge);
}

/* Most writes switch the bank at 4000, and many of those select the one that is there. */
NEVER_INLINE void gbi_bus_write_cart(board_t *board, uint16_t address, uint8_t value)
{
    cart_t *cart = &board->cart;
    const uint8_t *first_bank = cart->rom_window[0], *second_bank = cart->rom_window[1];
    const uint8_t *ram_readable = cart->ram_readable, *ram_writable = cart->ram_writable;
    if (UNLIKELY(cart_has(cart, GB_ROM_INFRARED)))
        gbi_port_write_cart(board, address, value);
    else
        gbi_cart_write(cart, address, value);

    if (UNLIKELY(cart->rom_window[0] != first_bank || cart->ram_readable != ram_readable ||
                 cart->ram_writable != ram_writable))
        remap(board, map_cartridge);
    else if (LIKELY(cart->rom_window[1] != second_bank))
        remap(board, map_second_bank);
    if (UNLIKELY(board->cpu.watcher.kinds))
        watch_bank(&board->cpu.watcher, cart_bank_in_window(cart, SWITCHABLE_QUARTER));
}

/* Where a byte past the end of OAM is kept; negative on the models that keep none. */
static int past_oam_index(const board_t *board, uint8_t offset)
{
    if (!board->model.is_cgb || board->model.id > GB_MODEL_CGB_D) return -1;
    if (board->model.id == GB_MODEL_CGB_D) return (offset >= 0xC0 ? offset | 0xF0 : offset) - OAM_SIZE;
    return (offset & ~0x18) - OAM_SIZE;
}

uint8_t gbi_bus_read_oam_page(const board_t *board, uint8_t offset)
{
    if (offset < OAM_SIZE) return board->m.oam[offset];
    int index = past_oam_index(board, offset);
    if (index >= 0) return board->m.bus.past_oam[index];
    return board->model.is_cgb ? (offset >> 4) * 0x11 : 0;
}

void gbi_bus_write_oam_page(board_t *board, uint8_t offset, uint8_t value)
{
    if (offset < OAM_SIZE) {
        gbi_ppu_store_oam(&board->ppu, offset, value);
        return;
    }
    int index = past_oam_index(board, offset);
    if (index >= 0) board->m.bus.past_oam[index] = value;
}

static uint8_t read_oam(board_t *board, uint8_t offset)
{
    if (oam_dma_is_copying(&board->m.oam_dma)) return 0xFF;
    if (!gbi_ppu_locks(&board->ppu, ACCESS_OAM_READ)) return gbi_bus_read_oam_page(board, offset);
    gbi_ppu_corrupt_oam_by_read(&board->ppu, offset);
    video_take_news(board);
    return 0xFF;
}

static NEVER_INLINE void write_oam(board_t *board, uint8_t offset, uint8_t value)
{
    if (oam_dma_is_copying(&board->m.oam_dma)) return;
    if (gbi_ppu_locks(&board->ppu, ACCESS_OAM_WRITE)) {
        gbi_video_corrupt_oam(board);
        return;
    }
    gbi_video_before_change(board);
    if (offset < OAM_SIZE)
        gbi_ppu_write_oam(&board->ppu, offset, value);
    else
        gbi_bus_write_oam_page(board, offset, value);
}

uint8_t gbi_bus_read_after(board_t *board, uint16_t address, uint16_t previous)
{
    origin_t page = board->cpu.pages.read[address >> BUS_PAGE_BITS];
    if (page) return *byte_from(page, address);
    if (is_hram(address)) return board->m.hram[address - HRAM_START];
    if (UNLIKELY(oam_dma_is_busy(&board->m.oam_dma))) {
        gbi_oam_dma_sync(board);
        if (gbi_oam_dma_conflicts(board, address)) return gbi_oam_dma_read_in_conflict(board, address);
    }
    if (address >= IO_START) return gbi_io_read(board, (uint8_t)address);
    if (address >= OAM_START) return read_oam(board, (uint8_t)address);
    if (is_vram(address)) return gbi_ppu_locks(&board->ppu, ACCESS_VRAM_READ) ? 0xFF : *vram_at(board, address);
    if (is_cart_ram(address)) return gbi_cart_read(&board->cart, address, gbi_bus_left_by(board, previous));
    return gbi_bus_read_directly(board, address);
}

static ALWAYS_INLINE void write_without_conflict(board_t *board, uint16_t address, uint8_t value)
{
    if (is_vram(address)) {
        ppu_write_vram(&board->ppu, vram_offset(board, address), value);
    } else if (address < VRAM_START) {
        gbi_bus_write_cart(board, address, value);
    } else if (address >= IO_START) {
        gbi_io_write(board, (uint8_t)address, value);
    } else if (address >= OAM_START) {
        write_oam(board, (uint8_t)address, value);
    } else if (address >= WRAM_START) {
        *gbi_bus_wram(board, address) = value;
    } else if (board->cart.ram_writable) {
        board->cart.ram_writable[address - CART_RAM_START] = value;
    } else {
        gbi_bus_write_cart(board, address, value);
    }
}

static NEVER_INLINE void write_during_dma(board_t *board, uint16_t address, uint8_t value)
{
    gbi_oam_dma_sync(board);
    if (gbi_oam_dma_conflicts(board, address))
        gbi_oam_dma_write_in_conflict(board, address, value);
    else
        write_without_conflict(board, address, value);
}

void gbi_bus_write(board_t *board, uint16_t address, uint8_t value)
{
    origin_t page = board->cpu.pages.write[address >> BUS_PAGE_BITS];
    if (page)
        *byte_from(page, address) = value;
    else if (is_hram(address))
        board->m.hram[address - HRAM_START] = value;
    else if (UNLIKELY(oam_dma_is_busy(&board->m.oam_dma)))
        write_during_dma(board, address, value);
    else
        write_without_conflict(board, address, value);
}

void gbi_bus_prefetch(board_t *board)
{
    cpu_state_t *cpu = &board->m.cpu;
    if (cpu->has_opcode) return;
    cpu->opcode = gbi_bus_read_after(board, cpu->pc, cpu->pc);
    cpu->has_opcode = true;
    cpu->fetch_is_over = false;
}

static uint8_t cpu_read(void *board, uint16_t address, uint16_t fetched)
{
    return gbi_bus_read_after(board, address, fetched);
}

static NEVER_INLINE void write_elsewhere(board_t *board, uint16_t address, uint8_t value, uint16_t next)
{
    board->apu.next_address = next;
    gbi_bus_write(board, address, value);
}

/* VRAM and the mapper are most of what the CPU finds neither in the page table nor among the registers. */
static void cpu_write(void *user, uint16_t address, uint8_t value, uint16_t next)
{
    board_t *board = user;
    if (UNLIKELY(address >= CART_RAM_START) || oam_dma_is_busy(&board->m.oam_dma))
        write_elsewhere(board, address, value, next);
    else if (address >= VRAM_START)
        ppu_write_vram(&board->ppu, vram_offset(board, address), value);
    else
        gbi_bus_write_cart(board, address, value);
}

static void cpu_step_in_oam(void *board)
{
    gbi_video_corrupt_oam(board);
}

static uint8_t cpu_peek(void *board, uint16_t address)
{
    return gbi_peek(board, address);
}

void gbi_bus_wire(board_t *board, cpu_bus_t *bus)
{
    bus->board = board;
    bus->read = cpu_read;
    bus->write = cpu_write;
    bus->step_in_oam = cpu_step_in_oam;
    bus->peek = cpu_peek;
    gbi_io_wire(bus);
}
