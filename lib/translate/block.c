#include "translate/block.h"

#include "cpu/cpu.h"

enum { ALL_FLAGS = FLAG_Z | FLAG_N | FLAG_H | FLAG_C };

static unsigned flags_set_by(instruction_t instruction)
{
    operation_t operation = instruction.operation;
    switch (operation) {
    case OP_INC:
    case OP_DEC:
    case OP_BIT: return FLAG_Z | FLAG_N | FLAG_H;
    case OP_ADD16:
    case OP_SCF:
    case OP_CCF: return FLAG_N | FLAG_H | FLAG_C;
    case OP_CPL: return FLAG_N | FLAG_H;
    case OP_ADD_SP: return ALL_FLAGS;
    case OP_POP: return instruction.target == ARG_AF ? ALL_FLAGS : 0;
    default: return operation >= OP_ADD && operation <= OP_SRL ? ALL_FLAGS : 0;
    }
}

/* Branches need no case, since every flag is kept at the end of a block. */
static unsigned flags_read_by(instruction_t instruction)
{
    switch (instruction.operation) {
    case OP_PUSH: return instruction.source == ARG_AF ? ALL_FLAGS : 0;
    case OP_ADC:
    case OP_SBC:
    case OP_RLA:
    case OP_RRA:
    case OP_RL:
    case OP_RR:
    case OP_CCF: return FLAG_C;
    default: return 0;
    }
}

/* A write outside plain memory can bring the deadline forward, or switch the bank from under the block. */
static bool may_leave_after(const block_step_t *step)
{
    return !step->is_plain && guards_met_by(step->instruction) & GUARD_WRITES;
}

/* The interpreter takes over for EI while an interrupt waits, and for an access that a watch waits for. */
static bool may_leave_before(const block_step_t *step, unsigned guards)
{
    return step->instruction.operation == OP_EI || is_guarded_late(step, guards);
}

static bool names_hl(operand_t operand)
{
    return operand == ARG_H || operand == ARG_L || operand == ARG_HL;
}

static bool needs_hl_before(const block_step_t *step)
{
    instruction_t instruction = step->instruction;
    operation_t operation = instruction.operation;
    if (step->new_hl.kind != UNKNOWN) return false;
    if (instruction.target == ARG_HL) return operation != OP_POP && operation != OP_ADD_SP;
    operand_t operand = operand_in_memory(instruction);
    bool is_address = (operand == ARG_AT_HL || step_of(operand)) && step->address.kind == UNKNOWN;
    return step->wants_hl || is_address || names_hl(instruction.target) || names_hl(instruction.source);
}

/* Wherever translated code may be left, an interrupt or the caller may see every register. */
static void find_wanted_results(block_t *block, unsigned guards)
{
    unsigned live = ALL_FLAGS;
    bool hl_is_live = true;
    for (int i = block->step_count; i--;) {
        block_step_t *step = &block->steps[i];
        unsigned set = flags_set_by(step->instruction);
        bool leaves_after = may_leave_after(step), leaves_before = may_leave_before(step, guards);
        if (leaves_after) live = ALL_FLAGS;
        step->wanted_flags = live & set;
        step->wants_hl = hl_is_live || leaves_after;
        live = leaves_before ? ALL_FLAGS : (live & ~set) | flags_read_by(step->instruction);
        hl_is_live = leaves_before || needs_hl_before(step);
    }
}

static void count_cycles(block_t *block)
{
    int cycles = 0;
    for (int i = block->step_count; i--;) {
        cycles += m_cycles_if_taken(block->steps[i].instruction) * M_CYCLE;
        block->steps[i].cycles_to_end = cycles;
    }
}

void gbi_block_analyse(block_t *block, unsigned guards, stack_hint_t stack)
{
    count_cycles(block);
    gbi_block_find_addresses(block, stack);
    find_wanted_results(block, guards);
}
