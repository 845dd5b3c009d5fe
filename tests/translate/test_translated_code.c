/* Translated code does what the interpreter does, to the cycle. */
#include <string.h>

#include "hook_rig.h"
#include "random_program.h"
#include "translate_rig.h"

enum { CODE_START = 0x200, CGB_FLAG = 0x143, USES_COLOR = 0x80, PREFIX = 0xCB, LD_HL = 0x21, JR = 0x18, NOP = 0 };
enum { IE = 0xFFFF, TMA = 0xFF06, TAC = 0xFF07, SVBK = 0xFF70, ADD_SP = 0xE8, LD_HL_SP = 0xF8 };

static bool ends_program(uint8_t opcode)
{
    return gbi_opcode_chart[opcode].operation == OP_ILLEGAL || gbi_opcode_chart[opcode].operation == OP_STOP;
}

static gb_model_t model_for(uint32_t seed)
{
    static const gb_model_t models[] = {GB_MODEL_DMG, GB_MODEL_CGB, GB_MODEL_DMG, GB_MODEL_CGB_C, GB_MODEL_SGB};
    return models[seed % COUNT_OF(models)];
}

/* Brings back a program that has left ROM, or that sleeps with nothing to wake it. */
static void restart_at(pair_t pair, gb_registers_t registers)
{
    pair.translated->board.m.cpu.mode = pair.interpreted->board.m.cpu.mode = CPU_RUNNING;
    set_both(pair, registers);
}

static bool has_entry(const gb_t *gb, uint16_t pc)
{
    const native_t *native = &gb->board.translator.native;
    return cache_table(native->cache, native->guards, 0, 0)->entries[pc] != NO_ENTRY;
}

/* Each instruction is there several times, with other operands, and in every second place after a load of HL. */
START_TEST(every_opcode_with_every_flag_state)
{
    enum { OPCODES = 32, PLACES = 8, ROOM = 16 };
    uint32_t seed = _i;
    blob_t image = make_rom(TYPE_MBC5, (size_t)64 * KIB, RAM_8K);
    for (size_t place = 0; place < (size_t)OPCODES * PLACES; place++) {
        unsigned opcode = _i % 16 * OPCODES + place / PLACES, hl = random_address(&seed),
                 operand = random_address(&seed);
        uint8_t code[] = {LD_HL, hl, hl >> 8, opcode, operand, operand >> 8, NOP, NOP, JR, -2};
        if (place % 2) memset(code, NOP, 3);
        if (opcode > 0xFF) memcpy(code + 3, (uint8_t[]){PREFIX, opcode}, 2);
        if (ends_program(code[3])) code[3] = NOP;
        memset(code + 3 + gbi_opcode_chart[code[3]].length, NOP, 3 - gbi_opcode_chart[code[3]].length);
        memcpy(image.bytes + CODE_START + place * ROOM, code, sizeof code);
    }
    pair_t pair = start_pair(image, _i < 16 ? GB_MODEL_DMG : GB_MODEL_CGB, GB_MAPPER_AUTO);
    blob_t start = take_snapshot(pair.translated);

    for (unsigned place = 0; place < OPCODES * PLACES; place++) {
        uint16_t pc = CODE_START + place * ROOM;
        for (unsigned flags = place % 2 * 8; flags < place % 2 * 8 + 8; flags++) {
            ASSERT_OK(gb_load_snapshot(pair.translated, start.bytes, start.size));
            ASSERT_OK(gb_load_snapshot(pair.interpreted, start.bytes, start.size));
            gb_registers_t registers = random_registers(&seed, pc);
            registers.f = (flags ^ place / 2 % 2 * 8) << 4;
            set_both(pair, registers);
            ck_assert_msg(run_both(pair, 80), "opcode %03X, flags %X", _i % 16 * OPCODES + place / PLACES, flags);
        }
        ck_assert(has_entry(pair.translated, pc));
    }
    free(start.bytes);
    end_pair(pair);
}
END_TEST

static uint8_t any_opcode(uint32_t *seed)
{
    return next_random(seed) % 8 ? next_random(seed) : 0x01 + next_random(seed) % 4 * 0x10;
}

/* Mostly what a C compiler uses to reach its variables. */
static uint8_t opcode_for_stack(uint32_t *seed)
{
    static const uint8_t opcodes[] = {LD_HL_SP, LD_HL_SP, LD_HL_SP, ADD_SP, 0x7E, 0x77, 0x2A, 0x22,
                                      0x3A,     0x32,     0x23,     0x2B,   0x33, 0x3B, 0x34, 0x46,
                                      0x66,     0x70,     0x8E,     0xC5,   0xF5, 0xE5, 0xD1, 0xF1};
    return next_random(seed) % 3 ? opcodes[next_random(seed) % sizeof opcodes] : any_opcode(seed);
}

/* Instructions, with enough short loops, loads of telling addresses and jumps within ROM to keep going. */
static blob_t random_code_from(uint8_t (*choose_opcode)(uint32_t *), uint32_t seed, size_t size)
{
    blob_t image = make_rom(TYPE_MBC5, size, RAM_32K);
    uint8_t header[0x50];
    memcpy(header, image.bytes + 0x100, sizeof header);
    for (size_t at = 0; at + LONGEST_INSTRUCTION <= size;) {
        uint8_t opcode = choose_opcode(&seed);
        instruction_t instruction = gbi_opcode_chart[opcode];
        bool is_far = instruction.operation >= OP_JP && instruction.operation <= OP_RETI;
        if (ends_program(opcode) || ((is_far || instruction.operation == OP_HALT) && next_random(&seed) % 4)) continue;
        uint16_t operand = is_far ? next_random(&seed) % VRAM_START : random_address(&seed);
        if (instruction.length == 2 && next_random(&seed) % 2) operand = next_random(&seed);
        if (instruction.operation == OP_JR) operand = next_random(&seed) % 40 - 12;
        if (instruction.operation == OP_ADD_SP && next_random(&seed) % 8) operand = next_random(&seed) % 12 - 4;
        memcpy(image.bytes + at, (uint8_t[]){opcode, operand, operand >> 8}, LONGEST_INSTRUCTION);
        at += instruction.length;
    }
    memcpy(image.bytes + 0x100, header, sizeof header);
    image.bytes[CGB_FLAG] = USES_COLOR;
    return image;
}

static blob_t random_code(uint32_t seed, size_t size)
{
    return random_code_from(any_opcode, seed, size);
}

/* Often just before the end of a bank. */
static void restart_at_random(pair_t pair, uint32_t *seed)
{
    uint16_t pc = next_random(seed) % VRAM_START;
    gb_registers_t registers = random_registers(seed, next_random(seed) % 16 ? pc : pc | (BANK_SIZE - 16));
    if (next_random(seed) % 4) registers.sp = next_random(seed) % 2 ? 0xD010 : 0xFFF0;
    restart_at(pair, registers);
    poke_both(pair, IE, next_random(seed));
    poke_both(pair, TMA, 0xF0);
    poke_both(pair, TAC, next_random(seed));
}

/* Its writes switch banks at random, also under the code that runs. */
START_TEST(random_code_on_every_mapper)
{
    uint32_t seed = _i;
    pair_t pair = start_pair(random_code(seed, (size_t)128 * KIB), model_for(_i), _i);
    for (int round = 0; round < 500; round++) {
        restart_at_random(pair, &seed);
        ck_assert_msg(run_both(pair, 1 + next_random(&seed) % 1500), "%s, round %d", gb_mapper_name(_i), round);
    }
    ck_assert(gb_is_translating(pair.translated));
    end_pair(pair);
}
END_TEST

/* The same code runs with the stack well inside an area, and then ever nearer to one of its ends, and beyond. */
START_TEST(frames_at_the_ends_of_their_areas)
{
    static const uint16_t ends[] = {WRAM_START, 0xD000, ECHO_START, HRAM_START, 0xFFFF};
    uint32_t seed = 300 + _i;
    pair_t pair =
        start_pair(random_code_from(opcode_for_stack, seed, (size_t)32 * KIB), model_for(_i / 5), GB_MAPPER_AUTO);
    int inward = _i % 5 == 0 || _i % 5 == 3 || _i % 10 == 1 ? 1 : -1;
    for (int round = 0; round < 40; round++) {
        uint16_t pc = next_random(&seed) % VRAM_START;
        poke_both(pair, SVBK, next_random(&seed));
        for (int distance = 24; distance > -4; distance--) {
            gb_registers_t registers = random_registers(&seed, pc);
            registers.sp = ends[_i % COUNT_OF(ends)] + inward * distance;
            restart_at(pair, registers);
            ck_assert_msg(run_both(pair, 1 + next_random(&seed) % 300), "round %d, SP %04X", round, registers.sp);
        }
    }
    end_pair(pair);
}
END_TEST

/* Its pointers and stack lie within it, and between rounds some of it is replaced, in one of two banks. */
START_TEST(random_code_in_ram_that_changes_itself)
{
    enum { SIZE = 0x7F };
    static const uint16_t starts[] = {WRAM_START, 0xCFC0, 0xD100, 0xDFC0, HRAM_START};
    uint32_t seed = 200 + _i;
    uint16_t start = starts[_i % COUNT_OF(starts)];
    blob_t code = random_code(seed, (size_t)32 * KIB);
    pair_t pair = start_pair(random_code(seed, (size_t)32 * KIB), _i % 2 ? GB_MODEL_DMG : GB_MODEL_CGB, GB_MAPPER_AUTO);
    for (int round = 0; round < 400; round++) {
        const uint8_t *bytes = code.bytes + BANK_SIZE + round / 100 * SIZE;
        poke_both(pair, SVBK, 1 + round / 10 % 2);
        for (int i = 0; round % 5 == 0 && i < SIZE; i++) poke_both(pair, start + i, bytes[i]);
        uint16_t pc = start + next_random(&seed) % SIZE, hl = pc + next_random(&seed) % 8 - (round % 7 ? 0 : 0xE000);
        gb_registers_t registers = random_registers(&seed, pc);
        registers.h = hl >> 8, registers.l = (uint8_t)hl, registers.sp = pc + next_random(&seed) % 16;
        restart_at(pair, registers);
        ck_assert_msg(run_both(pair, 1 + next_random(&seed) % 600), "round %d", round);
    }
    ck_assert_uint_gt(cache_of(pair.translated)->code_for_ram, 0);
    free(code.bytes);
    end_pair(pair);
}
END_TEST

START_TEST(a_deadline_at_every_cycle)
{
    uint32_t seed = 100 + _i;
    pair_t pair = start_pair(random_code(seed, (size_t)64 * KIB), model_for(_i), GB_MAPPER_AUTO);
    for (int round = 0; round < 8; round++) {
        restart_at_random(pair, &seed);
        blob_t start = take_snapshot(pair.translated);
        for (uint32_t cycles = 1; cycles < 400; cycles += 2) { /* a machine cycle is 2 at double speed */
            ASSERT_OK(gb_load_snapshot(pair.translated, start.bytes, start.size));
            ASSERT_OK(gb_load_snapshot(pair.interpreted, start.bytes, start.size));
            ck_assert_msg(run_both(pair, cycles), "round %d, %u cycles", round, cycles);
        }
        free(start.bytes);
    }
    end_pair(pair);
}
END_TEST

START_TEST(programs_that_hammer_the_hardware)
{
    pair_t pair = start_pair(make_random_program(_i), GB_MODEL_DMG_0 + _i % GB_MODEL_AGB, GB_MAPPER_AUTO);
    for (int frame = 0; frame < 24; frame++) ck_assert_msg(run_both(pair, GB_CYCLES_PER_FRAME), "frame %d", frame);
    ck_assert(gb_is_translating(pair.translated));
    end_pair(pair);
}
END_TEST

START_TEST(hooks_in_translated_code_miss_nothing)
{
    size_t events = 0;
    gb_hook_t hooks[SCATTERED_HOOKS];
    pair_t pair = start_pair(make_random_program(_i), model_for(_i), GB_MAPPER_AUTO);
    ck_assert(run_both(pair, 9 * GB_CYCLES_PER_FRAME));
    for (uint32_t seed = _i; seed < _i + 4u; seed++) {
        scatter_hooks(hooks, seed, 0x450, seed % 2 ? 0x60 : 0x600);
        events += assert_same_events(pair.translated, pair.interpreted, hooks, 2);
    }
    end_pair(pair);

    pair = start_pair(random_code_from(_i % 2 ? opcode_for_stack : any_opcode, _i, (size_t)64 * KIB), model_for(_i),
                      GB_MAPPER_AUTO);
    for (uint32_t round = 0, seed = _i; round < 15; round++) {
        restart_at_random(pair, &seed);
        scatter_hooks(hooks, round, pair.translated->board.m.cpu.pc, 60);
        events += assert_same_events(pair.translated, pair.interpreted, hooks, 1);
    }
    ck_assert_uint_gt(events, 0);
    end_pair(pair);
}
END_TEST

/* Every bank has the same code, which switches banks as it goes. */
START_TEST(breakpoints_follow_their_banks_on_every_mapper)
{
    enum { BANKS = 4, SPACING = 5 };
    static const uint8_t code[] = {
        0x04, 0x78, 0xE6, 0x07, 0xEA, 0x00, 0x21, /* inc b; ld a, b; and 7; ld [$2100], a */
        0x0E, 0x05, 0x0D, 0x20, 0xFD,             /* ld c, 5; wait: dec c; jr nz, wait */
        0x3C, 0xEA, 0x00, 0x30, 0xEA, 0x01, 0x00, /* inc a; ld [$3000], a; ld [$0001], a */
    };
    uint32_t seed = _i;
    blob_t image = make_rom(TYPE_MBC5, (size_t)BANKS * BANK_SIZE, RAM_8K);
    for (uint8_t *at = image.bytes + CODE_START; at < image.bytes + image.size; at += BANK_SIZE / 2) {
        for (size_t copy = 0; copy < 3; copy++) memcpy(at + copy * sizeof code, code, sizeof code);
        memcpy(at + 3 * sizeof code, (uint8_t[]){JR, -2 - 3 * (int)sizeof code}, 2);
    }
    pair_t pair = start_pair(image, model_for(_i), _i);
    size_t events = 0;
    for (int round = 0; round < 8; round++) {
        gb_hook_t hooks[SCATTERED_HOOKS];
        for (int i = 0; i < SCATTERED_HOOKS; i++) {
            uint16_t address = BANK_SIZE + CODE_START + i * SPACING + next_random(&seed) % (SPACING - 1);
            int32_t bank = (int32_t)(next_random(&seed) % (BANKS + 2)) + GB_ANY_BANK;
            hooks[i] = (gb_hook_t){.kinds = GB_HOOK_EXECUTE, .bank = bank, .first = address, .last = address};
        }
        restart_at(pair, (gb_registers_t){.pc = BANK_SIZE + CODE_START, .sp = ECHO_START});
        events += round % 2 ? assert_same_events(pair.translated, pair.interpreted, hooks, 1)
                            : assert_same_events(pair.interpreted, pair.translated, hooks, 1);
    }
    ck_assert_uint_gt(events, 0);
    end_pair(pair);
}
END_TEST

void add_tests(TCase *tests)
{
    int mappers = 0;
    while (gb_mapper_name(mappers)) mappers++;
    tcase_add_loop_test(tests, every_opcode_with_every_flag_state, 0, 32);
    tcase_add_loop_test(tests, random_code_on_every_mapper, 0, mappers);
    tcase_add_loop_test(tests, frames_at_the_ends_of_their_areas, 0, 10);
    tcase_add_loop_test(tests, random_code_in_ram_that_changes_itself, 0, 10);
    tcase_add_loop_test(tests, a_deadline_at_every_cycle, 0, 5);
    tcase_add_loop_test(tests, programs_that_hammer_the_hardware, 0, 39);
    tcase_add_loop_test(tests, hooks_in_translated_code_miss_nothing, 0, 15);
    tcase_add_loop_test(tests, breakpoints_follow_their_banks_on_every_mapper, 0, mappers);
}
