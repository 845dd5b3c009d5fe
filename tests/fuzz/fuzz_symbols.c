/* Symbol files. Every symbol that is read must be found again, and fit into a disassembly. */
#include <string.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static gb_t *gb;
    if (!gb) gb = create_console(GB_MODEL_CGB, GB_MAPPER_AUTO);
    gb_symbols_t *symbols = NULL;
    gb_text_error_t error = {.size = sizeof error};
    if (gb_symbols_create(data, size, &symbols, &error) != GB_OK) {
        REQUIRE(error.message[0] && memchr(error.message, '\0', sizeof error.message));
        return 0;
    }
    for (size_t i = 0; i < gb_symbols_count(symbols); i++) {
        enum { CALL = 0xCD, SCRATCH = 0xC000 };
        gb_symbol_t symbol = {.size = sizeof symbol}, found = symbol;
        REQUIRE(gb_symbols_get(symbols, i, &symbol) == GB_OK && gb_symbols_find(symbols, symbol.name, &found) == GB_OK);
        gb_symbols_locate(symbols, symbol.bank, (uint16_t)symbol.address, &found);
        gb_poke(gb, SCRATCH, CALL);
        gb_poke(gb, SCRATCH + 1, (uint8_t)symbol.address);
        gb_poke(gb, SCRATCH + 2, (uint8_t)(symbol.address >> 8));
        gb_instruction_t instruction = {.size = sizeof instruction};
        REQUIRE(gb_disassemble_at(gb, SCRATCH, symbols, &instruction) == GB_OK);
        REQUIRE(memchr(instruction.text, '\0', sizeof instruction.text));
    }
    gb_symbols_destroy(symbols);
    return 0;
}
