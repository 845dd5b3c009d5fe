/* How a block starts, and how it leads to the next. */
#include "base/bytes.h"
#include "translate/x86_64/emitter.h"

static void leave(emitter_t *e, native_exit_t why, uint16_t pc)
{
    gbi_x86_move(e->a, DWORD, reg(RDI), imm((int32_t)exit_word(why, pc, 0)));
    gbi_x86_jump(e->a, ALWAYS, e->routines[ROUTINE_LEAVE]);
}

static x86_operand_t table_of(uint16_t pc)
{
    return mem(HOST_NATIVE, (int32_t)offsetof(native_t, tables) + pc / BANK_SIZE * QWORD);
}

/* With the address in EDI and its table in RSI. Each jump has its own copy of this, for the host to predict. */
static void jump_through_table(emitter_t *e)
{
    gbi_x86_move(e->a, DWORD, reg(RSI), indexed(RSI, RDI, DWORD, 0));
    gbi_x86_arithmetic(e->a, X86_ADD, QWORD, reg(RSI), IN_NATIVE(code));
    gbi_x86_jump_indirectly(e->a, reg(RSI));
}

static void jump_to_edi(emitter_t *e)
{
    gbi_x86_move(e->a, DWORD, reg(RSI), reg(RDI));
    gbi_x86_shift(e->a, X86_SHR, DWORD, reg(RSI), BANK_BITS);
    gbi_x86_move(e->a, QWORD, reg(RSI), indexed(HOST_NATIVE, RSI, QWORD, offsetof(native_t, tables)));
    jump_through_table(e);
}

static bool is_known(successor_t successor)
{
    return successor.block != NO_BLOCK || successor.entry != NO_ENTRY;
}

static place_t place_of(const emitter_t *e, successor_t successor)
{
    if (successor.pc == e->block->pc) return e->loop_entry;
    return successor.block != NO_BLOCK ? IN_BLOCK + (place_t)successor.block : successor.entry;
}

/* `following` is the block whose code comes right after this jump, if any does. */
static void go_to(emitter_t *e, successor_t successor, int following)
{
    if (successor.block != NO_BLOCK && successor.block == following) return;
    if (is_known(successor)) {
        gbi_x86_jump(e->a, ALWAYS, place_of(e, successor));
        return;
    }
    gbi_x86_move(e->a, DWORD, reg(RDI), imm(successor.pc));
    gbi_x86_move(e->a, QWORD, reg(RSI), table_of(successor.pc));
    jump_through_table(e);
}

/* Skips to the last iteration if there is time for them all, and else goes on below. */
static void skip_counts(emitter_t *e, const block_t *block)
{
    assembler_t *a = e->a;
    x86_operand_t counter = reg(host_byte(block->idle_loop.counter));
    gbi_x86_zero_extend(a, RSI, BYTE, counter);
    gbi_x86_multiply(a, RSI, (int8_t)block->idle_loop.cycles);
    gbi_x86_arithmetic(a, X86_CMP, QWORD, reg(HOST_LEFT), reg(RSI));
    link_t *has_no_time = gbi_x86_jump(a, IF_CARRY, 0);
    gbi_x86_arithmetic(a, X86_SUB, DWORD, reg(RSI), imm(block->idle_loop.cycles));
    gbi_x86_arithmetic(a, X86_SUB, QWORD, reg(HOST_LEFT), reg(RSI));
    gbi_x86_move(a, BYTE, counter, imm(1));
    go_to(e, block->taken, NO_BLOCK);
    gbi_x86_land(a, has_no_time);
}

static void take_branch(emitter_t *e, const block_t *block, int following)
{
    instruction_t instruction = e->step->instruction;
    operation_t operation = instruction.operation;
    gbi_x86_guard_access(e);
    if (operation == OP_RETI) gbi_x86_enable_interrupts(e);
    if (pushes(operation)) gbi_x86_push_word(e, imm(block->next.pc), block->taken.pc);

    if (is_whole_polling_loop(block)) {
        gbi_x86_wait_for_change(e);
        go_to(e, block->taken, NO_BLOCK);
    } else if (block->closes_idle_loop) {
        if (is_whole_counting_loop(block)) skip_counts(e, block);
        gbi_x86_point_at_data(e->a, RSI, &block->idle_loop, sizeof block->idle_loop);
        gbi_x86_move(e->a, QWORD, IN_NATIVE(idle_loop), reg(RSI));
        leave(e, NATIVE_IDLE_LOOP, block->taken.pc);
    } else if (e->step->traits->has_fixed_destination) {
        go_to(e, block->taken, following);
    } else {
        if (operation == OP_JP)
            gbi_x86_move(e->a, DWORD, reg(RDI), reg(HOST_HL));
        else
            gbi_x86_pop_word(e, RDI);
        jump_to_edi(e);
    }
}

/* Returns the condition on the host's flags under which the branch is taken. */
static x86_condition_t test_condition(emitter_t *e, operand_t condition)
{
    bool is_on_z = condition == ARG_IF_Z || condition == ARG_IF_NZ;
    x86_condition_t if_set = is_on_z ? IF_ZERO : IF_CARRY;
    if (!(e->in_host_flags & (is_on_z ? FLAG_Z : FLAG_C))) {
        gbi_x86_arithmetic(e->a, X86_CMP, BYTE, flag_byte(is_on_z ? NOT_Z_BYTE : NOT_C_BYTE), imm(1));
        if_set = IF_CARRY;
    }
    return condition == ARG_IF_Z || condition == ARG_IF_C ? if_set : opposite(if_set);
}

static void branch_conditionally(emitter_t *e, const block_t *block)
{
    instruction_t instruction = e->step->instruction;
    x86_condition_t taken = test_condition(e, instruction.target);
    bool is_jump = instruction.operation == OP_JR || instruction.operation == OP_JP;
    if (is_jump && is_known(block->taken) && !block->closes_idle_loop) {
        gbi_x86_jump(e->a, taken, place_of(e, block->taken));
    } else {
        link_t *not_taken = gbi_x86_jump(e->a, opposite(taken), 0);
        take_branch(e, block, NO_BLOCK);
        gbi_x86_land(e->a, not_taken);
    }
    int cycles_not_run = (m_cycles_if_taken(instruction) - instruction.m_cycles) * M_CYCLE;
    gbi_x86_arithmetic(e->a, X86_ADD, QWORD, reg(HOST_LEFT), imm(cycles_not_run));
}

/* Goes to a newer version of the block if the table has one. */
static place_t write_way_to_newer(emitter_t *e, native_exit_t why, place_t own_entry)
{
    switch_section(e->a);
    place_t way_out = here(e->a);
    gbi_x86_move(e->a, DWORD, reg(RDI), imm((int32_t)exit_word(why, e->block->pc, 0)));
    gbi_x86_move(e->a, QWORD, reg(RSI), table_of(e->block->pc));
    gbi_x86_move(e->a, DWORD, reg(RSI), mem(RSI, e->block->pc * DWORD));
    gbi_x86_arithmetic(e->a, X86_CMP, DWORD, reg(RSI), imm((int32_t)own_entry));
    gbi_x86_jump(e->a, ALWAYS, e->routines[ROUTINE_NEWER]);
    switch_section(e->a);
    return way_out;
}

static void check_bytes_in_ram(emitter_t *e, const block_t *block, place_t changed)
{
    assembler_t *a = e->a;
    area_t area = area_of(block->pc);
    x86_operand_t start = mem(area == NO_AREA ? RSI : host_area(area), block->checked_start);
    if (area == NO_AREA) gbi_x86_move(a, QWORD, reg(RSI), host_page(CPU_OFFSET(pages.read), block->pc));
    if (runs_only_while_mapped(block)) {
        gbi_x86_test(a, QWORD, reg(start.base), reg(start.base));
        gbi_x86_jump(a, IF_ZERO, changed);
    }
    int size = block->checked_size, step = size >= DWORD ? DWORD : BYTE;
    for (int done = 0; done < size; done += step) {
        int at = MIN(done, size - step); /* the last comparison may overlap the one before */
        const uint8_t *bytes = block->checked_bytes + at;
        gbi_x86_arithmetic(a, X86_CMP, step, mem(start.base, start.number + at),
                           imm(step == BYTE ? *bytes : (int32_t)get_le32(bytes)));
        gbi_x86_jump(a, IF_NOT_ZERO, changed);
    }
}

/* Guards share the way out for want of time, unless they come first so that a loop can skip them. */
static void take_cycles_and_guard(emitter_t *e, place_t entry)
{
    bool is_guarded = e->guards & GUARD_HOOKS, checks_once = loops_with_same_checks(e->block);
    if (is_guarded && checks_once) gbi_x86_guard_block(e, gbi_x86_write_way_out(e, 0));
    e->loop_entry = checks_once ? here(e->a) : entry;
    gbi_x86_arithmetic(e->a, X86_SUB, QWORD, reg(HOST_LEFT), imm(e->step->cycles_to_end));
    place_t way_out = gbi_x86_interpret_if(e, IF_CARRY);
    if (is_guarded && !checks_once) gbi_x86_guard_block(e, way_out);
}

static void write_block(emitter_t *e, const block_t *block, int following)
{
    place_t entry = here(e->a);
    frame_t frame = block->frame;
    e->block = block;
    native_exit_t if_changed = block->is_last_version ? NATIVE_INTERPRET : NATIVE_CHANGED;
    if (block->checked_bytes) check_bytes_in_ram(e, block, write_way_to_newer(e, if_changed, entry));
    if (!block->step_count) {
        leave(e, NATIVE_INTERPRET, block->pc);
        return;
    }
    e->step = block->steps;
    e->in_host_flags = 0;
    if (frame.start != frame.end) {
        place_t off_stack = write_way_to_newer(e, NATIVE_OFF_STACK, entry);
        gbi_x86_jump(e->a, gbi_x86_test_stack(e, frame.start, frame.end - frame.start), off_stack);
    }
    take_cycles_and_guard(e, entry);
    for (; e->step < &block->steps[block->step_count - 1]; e->step++) gbi_x86_operation(e);

    instruction_t last = e->step->instruction;
    if (last.operation == OP_HALT) {
        leave(e, NATIVE_HALT, block->next.pc);
    } else if (is_branch(last.operation) && !is_conditional(last)) {
        take_branch(e, block, following);
    } else {
        if (is_conditional(last))
            branch_conditionally(e, block);
        else
            gbi_x86_operation(e);
        go_to(e, block->next, following);
    }
}

bool gbi_back_end_write_region(const code_t *code, room_t *room, const region_t *region, uint32_t *entries)
{
    emitter_t emitter = {.a = gbi_x86_begin(code->base, room),
                         .routines = code->routines,
                         .guards = region->guards,
                         .stack_area = region->stack_area};
    for (int i = 0; i < region->block_count; i++) {
        entries[i] = here(emitter.a);
        write_block(&emitter, &region->blocks[i], i + 1);
    }
    return gbi_x86_finish(emitter.a, room, entries);
}
