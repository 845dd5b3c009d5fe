#include "translate/block.h"

#include "cpu/cpu.h"

enum { ALL_FLAGS = FLAG_Z | FLAG_N | FLAG_H | FLAG_C };

/* These join their conditions with & and |, so that the host has no branch to predict. */

/* A write outside plain memory can bring the deadline forward, or switch the bank from under the block. */
static bool may_leave_after(const block_step_t *step)
{
    return !step->is_plain & ((step->traits->guards & GUARD_WRITES) != 0);
}

/* The interpreter takes over for EI while an interrupt waits, and for an access that a watch waits for. */
static bool may_leave_before(const block_step_t *step, unsigned guards)
{
    return (step->instruction.operation == OP_EI) | is_guarded_late(step, guards);
}

static bool needs_hl_before(const block_step_t *step)
{
    const traits_t *traits = step->traits;
    bool is_address = (traits->address.slot == SLOT_HL) & (step->address.kind == UNKNOWN);
    return (step->new_hl.kind == UNKNOWN) & (traits->reads_hl | is_address | (step->wants_hl & !traits->replaces_hl));
}

/* Counts the cycles to the end, and finds the results that are wanted. Wherever translated code may be left, an
 * interrupt or the caller may see every register. */
static void look_ahead(block_t *block, unsigned guards)
{
    unsigned live = ALL_FLAGS;
    bool hl_is_live = true;
    int cycles = 0;
    for (int i = block->step_count; i--;) {
        block_step_t *step = &block->steps[i];
        const traits_t *traits = step->traits;
        step->cycles_to_end = cycles += traits->cycles;
        bool leaves_after = may_leave_after(step), leaves_before = may_leave_before(step, guards);
        live |= leaves_after * ALL_FLAGS;
        step->wanted_flags = live & traits->flags_set;
        step->wants_hl = hl_is_live | leaves_after;
        live = (live & ~traits->flags_set) | traits->flags_read | leaves_before * ALL_FLAGS;
        hl_is_live = leaves_before | needs_hl_before(step);
    }
}

void gbi_block_analyse(block_t *block, unsigned guards, stack_hint_t stack)
{
    gbi_block_find_addresses(block, stack);
    look_ahead(block, guards);
}
