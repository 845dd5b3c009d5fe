/* Follows the values of BC, DE, HL and SP through a block, to find the addresses that it uses. */
#include "translate/block.h"

typedef struct {
    known_t slots[SLOT_COUNT]; /* FROM_SP counts from SP at the start of the block here */
    int frame_start, frame_end;
    bool uses_frame;
} values_t;

/* All ones or all zeros, for choosing with no branch. */
static int mask_if(bool condition)
{
    return -(int)condition;
}

static known_t plus(known_t value, int amount)
{
    return (known_t){value.kind, (value.number + amount) & (mask_if(value.kind != CONSTANT) | UINT16_MAX)};
}

static known_t evaluate(const values_t *values, sum_t sum, int value)
{
    return plus(values->slots[sum.slot], sum.amount + (value & mask_if(sum.adds_value)));
}

/* Every frame includes SP at the start of its block. */
static void widen_frame(values_t *values, known_t address, int size)
{
    int from_sp = mask_if(address.kind == FROM_SP);
    values->frame_start = MIN(values->frame_start, address.number & from_sp);
    values->frame_end = MAX(values->frame_end, (address.number + size) & from_sp);
    values->uses_frame |= (size & from_sp) != 0;
}

static void assign(values_t *values, slot_t slot, known_t value)
{
    values->slots[slot] = value;
    widen_frame(values, value, 0);
}

static void lose_sp(values_t *values)
{
    for (slot_t slot = SLOT_BC; slot <= SLOT_SP; slot++)
        if (values->slots[slot].kind == FROM_SP) values->slots[slot] = (known_t){UNKNOWN, 0};
}

static bool is_within_reach(const block_t *block, known_t address)
{
    bool in_hram = is_hram(address.number), in_wram = is_wram(address.number), has_wram = runs_only_while_mapped(block);
    return (address.kind == FROM_SP) | ((address.kind == CONSTANT) & (in_hram | (in_wram & has_wram)));
}

static values_t follow_block(block_t *block, bool with_frame)
{
    values_t values = {.slots = {[SLOT_SP] = {with_frame ? FROM_SP : UNKNOWN, 0}, [SLOT_ZERO] = {CONSTANT, 0}}};
    for (block_step_t *step = block->steps; step < block->steps + block->step_count; step++) {
        const traits_t *traits = step->traits;
        int value = signed_value_of(step);
        step->address = evaluate(&values, traits->address, value);
        step->sp_offset = (int16_t)values.slots[SLOT_SP].number;
        step->is_plain = is_within_reach(block, step->address);
        widen_frame(&values, step->address, traits->access_size);

        if (UNLIKELY(traits->loads_sp)) lose_sp(&values);
        assign(&values, SLOT_SP, plus(values.slots[SLOT_SP], traits->sp_step));
        known_t result = evaluate(&values, traits->result, value);
        assign(&values, traits->result_slot, result);
        step->new_hl = (known_t){result.kind & mask_if(traits->result_slot == SLOT_HL), result.number};
    }
    return values;
}

void gbi_block_find_addresses(block_t *block, stack_hint_t stack)
{
    values_t values = follow_block(block, stack.is_settled && can_reach(block, stack.area));
    if (values.uses_frame && values.frame_end - values.frame_start <= area_size(stack.area))
        block->frame = (frame_t){(int16_t)values.frame_start, (int16_t)values.frame_end};
    else if (values.frame_start != values.frame_end)
        follow_block(block, false);
}
