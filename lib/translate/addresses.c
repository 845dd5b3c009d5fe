/* Follows the values of BC, DE, HL and SP through a block, to find the addresses that it uses. */
#include "translate/block.h"

typedef struct {
    known_t pairs[ARG_SP - ARG_BC + 1]; /* FROM_SP counts from SP at the start of the block here */
    frame_t frame;
    bool uses_frame;
} values_t;

static const known_t unknown = {UNKNOWN, 0};

static bool is_followed(operand_t pair)
{
    return pair >= ARG_BC && pair <= ARG_SP;
}

static known_t value_of(const values_t *values, operand_t pair)
{
    return is_followed(pair) ? values->pairs[pair - ARG_BC] : unknown;
}

static known_t plus(known_t value, int amount)
{
    return (known_t){value.kind, value.kind == CONSTANT ? (uint16_t)(value.number + amount) : value.number + amount};
}

static void widen_frame(values_t *values, known_t address, int size)
{
    if (address.kind != FROM_SP) return;
    values->frame.start = (int16_t)MIN(values->frame.start, address.number);
    values->frame.end = (int16_t)MAX(values->frame.end, address.number + size);
    values->uses_frame |= size > 0;
}

static void assign(values_t *values, operand_t pair, known_t value)
{
    if (!is_followed(pair)) return;
    values->pairs[pair - ARG_BC] = value;
    widen_frame(values, value, 0);
}

static known_t address_of(const values_t *values, instruction_t instruction)
{
    operation_t operation = instruction.operation;
    if (operation == OP_INC16 || operation == OP_DEC16) return value_of(values, instruction.target);
    if (pushes(operation)) return plus(value_of(values, ARG_SP), -2);
    if (pops(operation) || operation == OP_ADD_SP) return value_of(values, ARG_SP);
    operand_t operand = operand_in_memory(instruction);
    if (operand == ARG_NONE || operand == ARG_AT_C) return unknown;
    if (operand == ARG_AT_A16) return (known_t){CONSTANT, instruction.value};
    if (operand == ARG_AT_A8) return (known_t){CONSTANT, IO_START | instruction.value};
    return value_of(values, pair_of(operand));
}

static void add_to(values_t *values, operand_t pair, int amount)
{
    assign(values, pair, plus(value_of(values, pair), amount));
}

static void lose_sp(values_t *values)
{
    for (size_t i = 0; i < COUNT_OF(values->pairs); i++)
        if (values->pairs[i].kind == FROM_SP) values->pairs[i] = unknown;
}

static void follow(values_t *values, instruction_t instruction)
{
    operation_t operation = instruction.operation;
    operand_t target = instruction.target;
    if (hl_step_of(instruction)) add_to(values, ARG_HL, hl_step_of(instruction));
    if (pushes(operation) || pops(operation)) add_to(values, ARG_SP, pops(operation) ? 2 : -2);
    if (operation == OP_INC16 || operation == OP_DEC16)
        add_to(values, target, operation == OP_INC16 ? 1 : -1);
    else if (operation == OP_ADD_SP)
        assign(values, target, plus(value_of(values, ARG_SP), (int8_t)instruction.value));
    else if (target == ARG_SP)
        lose_sp(values);
    else if (instruction.source == ARG_N16)
        assign(values, target, (known_t){CONSTANT, instruction.value});
    else if (operation != OP_BIT)
        assign(values, target <= ARG_L ? pair_of(target) : target, unknown);
}

static values_t follow_block(block_t *block, bool with_frame)
{
    values_t values = {.pairs = {[ARG_SP - ARG_BC] = {with_frame ? FROM_SP : UNKNOWN, 0}}};
    for (int i = 0; i < block->step_count; i++) {
        block_step_t *step = &block->steps[i];
        instruction_t instruction = step->instruction;
        int size = has_operand_in_memory(instruction) ? 1 : guards_met_by(instruction) ? 2 : 0;
        step->address = address_of(&values, instruction);
        step->sp_offset = (int16_t)value_of(&values, ARG_SP).number;
        step->is_plain = step->address.kind == FROM_SP ||
                         (step->address.kind == CONSTANT && can_reach(block, area_of(step->address.number)));
        widen_frame(&values, step->address, size);
        follow(&values, instruction);
        step->new_hl = instruction.target == ARG_HL || hl_step_of(instruction) ? value_of(&values, ARG_HL) : unknown;
    }
    return values;
}

void gbi_block_find_addresses(block_t *block, stack_hint_t stack)
{
    bool with_frame = stack.is_settled && can_reach(block, stack.area);
    values_t values = follow_block(block, with_frame);
    if (values.uses_frame && values.frame.end - values.frame.start <= area_size(stack.area))
        block->frame = values.frame;
    else if (values.frame.start != values.frame.end)
        follow_block(block, false);
}
