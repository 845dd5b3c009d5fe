/**
 * @file
 * Instructions as text, in the syntax of RGBDS.
 */
#ifndef GBCORE_DISASSEMBLER_H
#define GBCORE_DISASSEMBLER_H

#include "base.h"
#include "symbols.h"

GB_BEGIN_DECLS

/** One instruction. @since 0.1 */
typedef struct gb_instruction {
    uint32_t size;    /**< `sizeof(gb_instruction_t)`, set by the caller. */
    int32_t target;   /**< The address that it jumps to, calls, reads or writes, if its bytes tell; else -1. */
    uint8_t length;   /**< 1 to 3 bytes. */
    uint8_t bytes[3]; /**< Those bytes, then zeros. */
    char text[132];   /**< Such as `ld a, [$c000]`. An illegal opcode is `db $d3`. */
} gb_instruction_t;

/**
 * Decodes the instruction at the start of some bytes. If they end within it, the first becomes a `db`.
 * @param bytes the code
 * @param size how many bytes there are
 * @param address where the first of them lies, for relative jumps
 * @param[out] instruction has its `size` set by the caller
 * @return #GB_OK, #GB_ERROR_EMPTY or #GB_ERROR_ARGUMENT
 * @since 0.1
 */
GB_API gb_status_t gb_disassemble(const void *bytes, size_t size, uint16_t address, gb_instruction_t *instruction);

/**
 * Decodes the instruction that gb_peek() shows at an address.
 * @param gb the console
 * @param address where it starts
 * @param symbols names for its target, taken from the banks that are mapped; may be NULL
 * @param[out] instruction has its `size` set by the caller
 * @return #GB_OK or #GB_ERROR_ARGUMENT
 * @since 0.1
 */
GB_API gb_status_t gb_disassemble_at(gb_t *gb, uint16_t address, const gb_symbols_t *symbols,
                                     gb_instruction_t *instruction);

GB_END_DECLS

#endif
