/* Accesses to memory: to RAM or through the page table in line, and by a call from the cold section otherwise. */
#include "translate/x86_64/emitter.h"

enum { LAST_PAGE_START = ADDRESS_COUNT - BUS_PAGE_SIZE };

static bool has_constant_address(const emitter_t *e)
{
    return e->step->address.kind == CONSTANT;
}

x86_operand_t gbi_x86_address(emitter_t *e, operand_t operand)
{
    if (has_constant_address(e)) return imm(e->step->address.number);
    if (operand != ARG_AT_C) return reg(host_pair(pair_of(operand)));
    gbi_x86_zero_extend(e->a, RDI, BYTE, reg(HOST_BC));
    gbi_x86_arithmetic(e->a, X86_OR, DWORD, reg(RDI), imm(IO_START));
    return reg(RDI);
}

static void call_and_keep_marks(emitter_t *e, routine_t routine)
{
    gbi_x86_call(e->a, e->routines[routine]);
    if (e->guards & GUARD_HOOKS) gbi_x86_move(e->a, QWORD, reg(HOST_MARKS), IN_CPU(watcher.marks));
}

static void load_address_and_site(emitter_t *e, x86_operand_t address, int m_cycle, uint16_t pc)
{
    const block_step_t *step = e->step;
    site_t site = {pc, step->cycles_to_end - m_cycle * M_CYCLE, m_cycle, m_cycles_if_taken(step->instruction),
                   step->pc / BANK_SIZE};
    if (address.base != RDI) gbi_x86_move(e->a, DWORD, reg(RDI), address);
    gbi_x86_move(e->a, DWORD, reg(HOST_SITE), imm((int32_t)pack_site(site)));
}

static void call_routine(emitter_t *e, routine_t routine, x86_operand_t address, int m_cycle, uint16_t pc)
{
    load_address_and_site(e, address, m_cycle, pc);
    call_and_keep_marks(e, routine);
}

static void call_bare_routine(emitter_t *e, routine_t routine, x86_register_t result)
{
    gbi_x86_save_registers(e->a);
    call_and_keep_marks(e, routine);
    gbi_x86_restore_registers(e->a, result);
}

/* The way to a byte in plain memory, and the jump that is taken where there is none. */
typedef struct {
    x86_operand_t byte;
    link_t *miss;
} lookup_t;

/* Leaves the page's origin in RSI. */
static lookup_t look_up_page(emitter_t *e, int32_t pages, x86_operand_t address)
{
    assembler_t *a = e->a;
    if (address.kind == IMMEDIATE) {
        gbi_x86_move(a, QWORD, reg(RSI), host_page(pages, address.number));
    } else {
        gbi_x86_move(a, DWORD, reg(RSI), address);
        gbi_x86_shift(a, X86_SHR, DWORD, reg(RSI), BUS_PAGE_BITS);
        gbi_x86_move(a, QWORD, reg(RSI), indexed(HOST_CPU, RSI, QWORD, pages));
    }
    gbi_x86_test(a, QWORD, reg(RSI), reg(RSI));
    return (lookup_t){indexed(RSI, address.base, BYTE, address.number), gbi_x86_jump(a, IF_ZERO, 0)};
}

x86_condition_t gbi_x86_test_stack(emitter_t *e, int offset, int size)
{
    gbi_x86_lea(e->a, DWORD, RDI, mem(HOST_SP, offset - area_start(e->stack_area)));
    gbi_x86_arithmetic(e->a, X86_CMP, DWORD, reg(RDI), imm(area_size(e->stack_area) - size));
    return IF_ABOVE;
}

static x86_operand_t on_stack(const emitter_t *e, int32_t offset)
{
    return indexed(host_area(e->stack_area), HOST_SP, BYTE, offset);
}

/* For the word at SP, in a block with no frame. */
static lookup_t look_up_stack(emitter_t *e)
{
    x86_condition_t misses = can_reach(e->block, e->stack_area) ? gbi_x86_test_stack(e, 0, WORD) : ALWAYS;
    return (lookup_t){on_stack(e, 0), gbi_x86_jump(e->a, misses, 0)};
}

/* Returns the place in the hot section to go back to. */
static place_t begin_miss(emitter_t *e, link_t *miss)
{
    place_t back = here(e->a);
    switch_section(e->a);
    gbi_x86_land(e->a, miss);
    return back;
}

static void finish_miss(emitter_t *e, place_t back)
{
    gbi_x86_jump(e->a, ALWAYS, back);
    switch_section(e->a);
}

static void finish_missed_write(emitter_t *e, place_t back)
{
    gbi_x86_jump(e->a, IF_ZERO, back);
    finish_miss(e, e->routines[ROUTINE_LEAVE]);
}

static x86_operand_t plain_byte(emitter_t *e)
{
    known_t address = e->step->address;
    x86_operand_t byte = address.kind == FROM_SP ? on_stack(e, offset_from_sp(e, address))
                                                 : mem(host_area(area_of(address.number)), address.number);
    instruction_t instruction = e->step->instruction;
    if (!is_high_half(instruction.target) && !is_high_half(instruction.source)) return byte;
    gbi_x86_lea(e->a, QWORD, RSI, byte); /* B, D and H cannot be used together with a register from R8 on */
    return mem(RSI, 0);
}

/* A call can reach any address, so this is only a guess at what is quicker. */
static bool is_never_paged(const emitter_t *e, operand_t operand, bool writes)
{
    int32_t address = e->step->address.number;
    if (!has_constant_address(e)) return operand == ARG_AT_C;
    return address >= LAST_PAGE_START || (address < CART_RAM_START && (writes || address >= VRAM_START));
}

static bool is_known_free_register(const emitter_t *e)
{
    return has_constant_address(e) && is_register(e->step->address.number) && runs_only_while_mapped(e->block);
}

static bool may_be_free_register(const emitter_t *e)
{
    return is_known_free_register(e) || (!has_constant_address(e) && runs_only_while_mapped(e->block));
}

bool gbi_x86_load_a_from_register(emitter_t *e)
{
    instruction_t instruction = e->step->instruction;
    if (instruction.target != ARG_A || !is_known_free_register(e) || hl_step_of(instruction)) return false;
    if (is_read_again(e->block, e->step)) return true;
    e->in_host_flags = 0;
    gbi_x86_move(e->a, DWORD, reg(RSI), imm(e->step->address.number - IO_START));
    gbi_x86_lea(e->a, QWORD, RDI, mem(HOST_LEFT, e->step->cycles_to_end - instruction.length * M_CYCLE));
    call_bare_routine(e, BARE_LOAD_A, HOST_A);
    return true;
}

static void read_by_call(emitter_t *e, x86_operand_t address)
{
    int length = e->step->instruction.length;
    call_routine(e, may_be_free_register(e) ? ROUTINE_READ_WHILE_MAPPED : ROUTINE_READ, address, length,
                 e->step->pc + length - 1);
}

x86_operand_t gbi_x86_read(emitter_t *e, operand_t operand)
{
    if (e->step->is_plain) return plain_byte(e);
    e->in_host_flags = 0;
    x86_operand_t address = gbi_x86_address(e, operand);
    if (is_never_paged(e, operand, false)) {
        read_by_call(e, address);
        return mem(RSI, 0);
    }
    lookup_t lookup = look_up_page(e, CPU_OFFSET(pages.read), address);
    place_t back = begin_miss(e, lookup.miss);
    read_by_call(e, address);
    gbi_x86_arithmetic(e->a, X86_SUB, QWORD, reg(RSI), address); /* which makes it an origin */
    finish_miss(e, back);
    return lookup.byte;
}

void gbi_x86_update_hl(emitter_t *e)
{
    known_t hl = e->step->new_hl;
    int step = hl_step_of(e->step->instruction);
    if (!e->step->wants_hl) return;
    if (hl.kind == CONSTANT) {
        gbi_x86_move(e->a, DWORD, reg(HOST_HL), imm(hl.number));
    } else if (hl.kind == FROM_SP) {
        gbi_x86_lea(e->a, DWORD, HOST_HL, mem(HOST_SP, offset_from_sp(e, hl)));
    } else if (step) {
        gbi_x86_step(e->a, WORD, reg(HOST_HL), step);
        e->in_host_flags = 0;
    }
}

static void prepare_write(emitter_t *e, x86_operand_t address, x86_operand_t byte)
{
    instruction_t instruction = e->step->instruction;
    gbi_x86_zero_extend(e->a, RSI, BYTE, byte);
    load_address_and_site(e, address, instruction.m_cycles - 1, e->step->pc + instruction.length);
    gbi_x86_update_hl(e);
}

/* Clears the host's Z if the write has disturbed the CPU. */
static void write_barely(emitter_t *e)
{
    call_bare_routine(e, is_known_free_register(e) ? BARE_WRITE_REGISTER : BARE_WRITE_WHILE_MAPPED, NO_REGISTER);
    gbi_x86_arithmetic(e->a, X86_CMP, BYTE, IN_CPU(is_disturbed), imm(0));
}

static void write_by_call(emitter_t *e)
{
    if (!may_be_free_register(e)) {
        call_and_keep_marks(e, ROUTINE_WRITE);
        gbi_x86_jump(e->a, IF_NOT_ZERO, e->routines[ROUTINE_LEAVE]);
        return;
    }
    write_barely(e);
    place_t back = begin_miss(e, gbi_x86_jump(e->a, IF_NOT_ZERO, 0));
    call_and_keep_marks(e, ROUTINE_AFTER_WRITE);
    finish_missed_write(e, back);
}

static void write_after_miss(emitter_t *e, place_t back)
{
    if (may_be_free_register(e)) {
        write_barely(e);
        gbi_x86_jump(e->a, IF_ZERO, back);
    }
    call_and_keep_marks(e, may_be_free_register(e) ? ROUTINE_AFTER_WRITE : ROUTINE_WRITE);
    finish_missed_write(e, back);
}

void gbi_x86_write(emitter_t *e, operand_t operand, x86_operand_t byte)
{
    if (e->step->is_plain) {
        gbi_x86_move(e->a, BYTE, plain_byte(e), byte);
        gbi_x86_update_hl(e);
        return;
    }
    e->in_host_flags = 0;
    x86_operand_t address = gbi_x86_address(e, operand);
    if (is_never_paged(e, operand, true)) {
        prepare_write(e, address, byte);
        write_by_call(e);
        return;
    }
    lookup_t lookup = look_up_page(e, CPU_OFFSET(pages.write), address);
    gbi_x86_move(e->a, BYTE, lookup.byte, byte);
    gbi_x86_update_hl(e);
    place_t back = begin_miss(e, lookup.miss);
    prepare_write(e, address, byte);
    write_after_miss(e, back);
}

static void move_sp(emitter_t *e, int amount)
{
    if (e->step->is_plain) {
        gbi_x86_lea(e->a, DWORD, HOST_SP, mem(HOST_SP, amount));
        return;
    }
    gbi_x86_arithmetic(e->a, X86_ADD, WORD, reg(HOST_SP), imm(amount));
    e->in_host_flags = 0;
}

void gbi_x86_push_word(emitter_t *e, x86_operand_t word, uint16_t next_pc)
{
    move_sp(e, -2);
    if (e->step->is_plain) {
        gbi_x86_move(e->a, WORD, on_stack(e, 0), word);
        return;
    }
    lookup_t lookup = look_up_stack(e);
    gbi_x86_move(e->a, WORD, lookup.byte, word);
    place_t back = begin_miss(e, lookup.miss);
    gbi_x86_move(e->a, DWORD, reg(RSI), word);
    call_routine(e, ROUTINE_PUSH, reg(HOST_SP), e->step->instruction.length, next_pc);
    finish_missed_write(e, back);
}

void gbi_x86_pop_word(emitter_t *e, x86_register_t target)
{
    if (e->step->is_plain) {
        gbi_x86_zero_extend(e->a, target, WORD, on_stack(e, 0));
    } else {
        lookup_t lookup = look_up_stack(e);
        gbi_x86_zero_extend(e->a, target, WORD, lookup.byte);
        place_t back = begin_miss(e, lookup.miss);
        call_routine(e, ROUTINE_POP, reg(HOST_SP), is_conditional(e->step->instruction) ? 2 : 1, e->step->pc);
        gbi_x86_zero_extend(e->a, target, WORD, mem(RSI, 0));
        finish_miss(e, back);
    }
    move_sp(e, 2);
}

void gbi_x86_put_on_address_bus(emitter_t *e, operand_t pair)
{
    known_t known = e->step->address;
    if (!(e->guards & GUARD_OAM_BUG) || known.kind == FROM_SP) return;
    if (known.kind == CONSTANT && !is_oam_page(known.number)) return;
    e->in_host_flags = 0;
    if (known.kind == CONSTANT) {
        call_routine(e, ROUTINE_STEP, reg(RDI), 1, 0);
        return;
    }
    if (pair == ARG_SP) {
        gbi_x86_move(e->a, DWORD, reg(RSI), reg(HOST_SP));
        gbi_x86_shift(e->a, X86_SHR, DWORD, reg(RSI), 8);
        gbi_x86_arithmetic(e->a, X86_CMP, DWORD, reg(RSI), imm(OAM_START >> 8));
    } else {
        gbi_x86_arithmetic(e->a, X86_CMP, BYTE, reg(host_pair(pair) + HIGH_BYTE), imm(OAM_START >> 8));
    }
    place_t back = begin_miss(e, gbi_x86_jump(e->a, IF_ZERO, 0));
    call_routine(e, ROUTINE_STEP, reg(RDI), 1, 0);
    finish_miss(e, back);
}

void gbi_x86_wait_for_change(emitter_t *e)
{
    const block_t *block = e->block;
    const block_step_t *jump = e->step;
    for (e->step = block->steps; !has_operand_in_memory(e->step->instruction);) e->step++;
    gbi_x86_move(e->a, DWORD, reg(RSI), imm(block->idle_loop.cycles));
    load_address_and_site(e, gbi_x86_address(e, block->idle_loop.polled), e->step->instruction.length, 0);
    call_bare_routine(e, BARE_WAIT, RSI);
    gbi_x86_arithmetic(e->a, X86_SUB, QWORD, reg(HOST_LEFT), reg(RSI));
    e->step = jump;
}
