/* The checks that hand an instruction, or a whole block, to the interpreter. */
#include <stdlib.h>

#include "translate/x86_64/emitter.h"

place_t gbi_x86_write_way_out(emitter_t *e, uint8_t cycles_not_run)
{
    switch_section(e->a);
    place_t way_out = here(e->a);
    gbi_x86_move(e->a, DWORD, reg(RDI), imm((int32_t)exit_word(NATIVE_INTERPRET, e->step->pc, cycles_not_run)));
    gbi_x86_jump(e->a, ALWAYS, e->routines[ROUTINE_LEAVE]);
    switch_section(e->a);
    return way_out;
}

place_t gbi_x86_interpret_if(emitter_t *e, x86_condition_t condition)
{
    place_t way_out = gbi_x86_write_way_out(e, e->step->cycles_to_end);
    gbi_x86_jump(e->a, condition, way_out);
    return way_out;
}

/* The marks that would stop some accesses, for four bytes in a row. */
typedef struct {
    known_t address;
    uint32_t kinds;
} marks_test_t;

static uint32_t kinds_for(const emitter_t *e, const block_step_t *step)
{
    return (e->guards & step->traits->guards) * (step->traits->access_size == BYTE ? 0x01 : 0x0101);
}

/* Clears the host's Z if any of them is set, at an address or at a register plus a number. */
static void test_marks(emitter_t *e, uint32_t kinds, x86_register_t base, int32_t number)
{
    x86_operand_t marks = indexed(HOST_MARKS, base, BYTE, (int32_t)offsetof(cpu_marks_t, kinds) + number);
    gbi_x86_test(e->a, kinds > UINT8_MAX ? DWORD : BYTE, marks, imm((int32_t)kinds));
}

void gbi_x86_guard_access(emitter_t *e)
{
    if (!is_guarded_late(e->step, e->guards)) return;
    instruction_t instruction = e->step->instruction;
    x86_register_t address = HOST_SP;
    if (has_operand_in_memory(instruction)) {
        address = gbi_x86_address(e, operand_in_memory(instruction)).base;
    } else if (pushes(instruction.operation)) {
        address = RDI;
        gbi_x86_lea(e->a, DWORD, RDI, mem(HOST_SP, -2));
        gbi_x86_zero_extend(e->a, RDI, WORD, reg(RDI));
    }
    test_marks(e, kinds_for(e, e->step), address, 0);
    gbi_x86_interpret_if(e, IF_NOT_ZERO);
    e->in_host_flags = 0;
}

/* EI counts on the instruction after it being run, so a breakpoint there is one in the block. */
static void guard_breakpoints(emitter_t *e, place_t way_out)
{
    const block_t *block = e->block;
    const block_step_t *last = &block->steps[block->step_count - 1];
    int farthest = last->pc - block->pc + (last->instruction.operation == OP_EI);
    x86_operand_t nearness = mem(HOST_MARKS, (int32_t)offsetof(cpu_marks_t, nearness) + block->pc);
    if (block->pc / QUARTER_SIZE == SWITCHABLE_QUARTER) {
        gbi_x86_move(e->a, QWORD, reg(RSI), IN_CPU(watcher.nearness[SWITCHABLE_QUARTER]));
        nearness = mem(RSI, block->pc % QUARTER_SIZE);
    }
    gbi_x86_arithmetic(e->a, X86_CMP, BYTE, nearness, imm(NEAREST - farthest));
    gbi_x86_jump(e->a, IF_NO_CARRY, way_out);
}

/* Widens a test to cover another, and says whether that fits. */
static bool merge(marks_test_t *test, marks_test_t other)
{
    int distance = other.address.number - test->address.number;
    if (test->address.kind != other.address.kind || abs(distance) >= DWORD) return false;
    uint64_t kinds = distance > 0 ? test->kinds | (uint64_t)other.kinds << 8 * distance
                                  : other.kinds | (uint64_t)test->kinds << 8 * -distance;
    if (kinds > UINT32_MAX) return false;
    test->address.number = MIN(test->address.number, other.address.number);
    test->kinds = (uint32_t)kinds;
    return true;
}

/* A block's known addresses tend to repeat and to be neighbours, so one test serves for several. */
static void guard_known_addresses(emitter_t *e, place_t way_out)
{
    marks_test_t tests[LONG_BLOCK_M_CYCLES];
    int count = 0;
    for (const block_step_t *step = e->block->steps; step < e->block->steps + e->block->step_count; step++) {
        marks_test_t test = {step->address, kinds_for(e, step)};
        if (test.address.kind == UNKNOWN || !test.kinds) continue;
        int place = 0;
        while (place < count && !merge(&tests[place], test)) place++;
        if (place == count) tests[count++] = test;
    }
    for (const marks_test_t *test = tests; test < tests + count; test++) {
        test_marks(e, test->kinds, test->address.kind == FROM_SP ? HOST_SP : NO_REGISTER, test->address.number);
        gbi_x86_jump(e->a, IF_NOT_ZERO, way_out);
    }
}

void gbi_x86_guard_block(emitter_t *e, place_t way_out)
{
    if (e->guards & GUARD_BREAKPOINTS) guard_breakpoints(e, way_out);
    if (e->guards & (GUARD_READS | GUARD_WRITES)) guard_known_addresses(e, way_out);
}
