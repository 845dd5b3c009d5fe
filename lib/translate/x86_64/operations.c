/* The instructions that do not end a block. The host's own flags give Z, H and C for nearly all of them. */
#include "translate/x86_64/emitter.h"

enum { H_AND_N = FLAG_H | FLAG_N, ALL_FLAGS = FLAG_Z | H_AND_N | FLAG_C };

/* Stores the flags that are wanted. Those in `from_host` are the host's now, and the rest are as in `constants`. */
static void store_flags(emitter_t *e, unsigned from_host, unsigned constants)
{
    assembler_t *a = e->a;
    unsigned wanted = e->step->wanted_flags, fixed = wanted & ~from_host & ~FLAG_N;
    int not_z = !(constants & FLAG_Z), not_c = !(constants & FLAG_C);
    int h_and_n = (constants & FLAG_H ? LAHF_H : 0) | (constants & FLAG_N ? LAHF_N : 0);
    if (wanted == ALL_FLAGS && fixed & (fixed - 1)) {
        gbi_x86_move(a, DWORD, flag_byte(0),
                     imm(not_z << 8 * NOT_Z_BYTE | not_c << 8 * NOT_C_BYTE | h_and_n << 8 * H_AND_N_BYTE));
    } else {
        if (fixed & FLAG_Z) gbi_x86_move(a, BYTE, flag_byte(NOT_Z_BYTE), imm(not_z));
        if (fixed & FLAG_C) gbi_x86_move(a, BYTE, flag_byte(NOT_C_BYTE), imm(not_c));
        if (fixed & FLAG_H) gbi_x86_move(a, BYTE, flag_byte(H_AND_N_BYTE), imm(h_and_n));
    }
    e->in_host_flags = from_host & (FLAG_Z | FLAG_C);
    if (wanted & from_host & FLAG_Z) gbi_x86_set_if(a, IF_NOT_ZERO, flag_byte(NOT_Z_BYTE));
    if (wanted & from_host & FLAG_C) gbi_x86_set_if(a, IF_NO_CARRY, flag_byte(NOT_C_BYTE));
    if (!(wanted & from_host & FLAG_H)) return;
    gbi_x86_lahf(a);
    if (!(constants & FLAG_N)) {
        gbi_x86_arithmetic(a, X86_AND, BYTE, reg(HOST_A + HIGH_BYTE), imm(LAHF_H));
        e->in_host_flags = 0;
    }
    gbi_x86_move(a, BYTE, flag_byte(H_AND_N_BYTE), reg(HOST_A + HIGH_BYTE));
}

static void load_carry(emitter_t *e)
{
    if (!(e->in_host_flags & FLAG_C)) gbi_x86_arithmetic(e->a, X86_CMP, BYTE, flag_byte(NOT_C_BYTE), imm(1));
}

/* For one in memory, this does the read. */
static x86_operand_t byte_operand(emitter_t *e, operand_t operand)
{
    if (is_in_memory(operand)) return gbi_x86_read(e, operand);
    if (operand == ARG_N8) return imm(e->step->instruction.value);
    return reg(host_byte(operand));
}

static void load(emitter_t *e, instruction_t instruction)
{
    if (gbi_x86_load_a_from_register(e)) return;
    x86_operand_t source = byte_operand(e, instruction.source);
    if (is_in_memory(instruction.target))
        gbi_x86_write(e, instruction.target, source);
    else if (instruction.target == ARG_A)
        gbi_x86_zero_extend(e->a, HOST_A, BYTE, source); /* which need not wait for the old value */
    else
        gbi_x86_move(e->a, BYTE, byte_operand(e, instruction.target), source);
    if (step_of(instruction.source)) gbi_x86_update_hl(e);
}

static void arithmetic(emitter_t *e, x86_arithmetic_t kind)
{
    x86_operand_t source = byte_operand(e, e->step->instruction.source);
    if (kind == X86_ADC || kind == X86_SBB) load_carry(e);
    gbi_x86_arithmetic(e->a, kind, BYTE, reg(HOST_A), source);
    if (kind == X86_AND || kind == X86_OR || kind == X86_XOR)
        store_flags(e, FLAG_Z, kind == X86_AND ? FLAG_H : 0);
    else
        store_flags(e, FLAG_Z | FLAG_H | FLAG_C, kind == X86_ADD || kind == X86_ADC ? 0 : FLAG_N);
}

/* The host's rotations leave its Z alone. */
static void rotate(emitter_t *e, x86_shift_t kind, x86_operand_t byte)
{
    if (kind == X86_RCL || kind == X86_RCR) load_carry(e);
    gbi_x86_shift(e->a, kind, BYTE, byte, 1);
    store_flags(e, FLAG_C, 0);
    bool clears_z = e->step->instruction.length == 1;
    if (clears_z || !(e->step->wanted_flags & FLAG_Z)) return;
    gbi_x86_test(e->a, BYTE, byte, byte);
    gbi_x86_set_if(e->a, IF_NOT_ZERO, flag_byte(NOT_Z_BYTE));
    e->in_host_flags = FLAG_Z;
}

static void shift(emitter_t *e, x86_shift_t kind, x86_operand_t byte)
{
    gbi_x86_shift(e->a, kind, BYTE, byte, 1);
    store_flags(e, FLAG_Z | FLAG_C, 0);
}

static void change_without_flags(emitter_t *e, x86_arithmetic_t kind, x86_operand_t byte, int operand)
{
    gbi_x86_arithmetic(e->a, kind, BYTE, byte, imm(operand));
    e->in_host_flags = 0;
}

static void change_register(emitter_t *e, instruction_t instruction, x86_operand_t byte)
{
    switch (instruction.operation) {
    case OP_INC:
    case OP_DEC:
        gbi_x86_step(e->a, BYTE, byte, instruction.operation == OP_INC ? 1 : -1);
        store_flags(e, FLAG_Z | FLAG_H, instruction.operation == OP_INC ? 0 : FLAG_N);
        break;
    case OP_RLCA:
    case OP_RLC: rotate(e, X86_ROL, byte); break;
    case OP_RRCA:
    case OP_RRC: rotate(e, X86_ROR, byte); break;
    case OP_RLA:
    case OP_RL: rotate(e, X86_RCL, byte); break;
    case OP_RRA:
    case OP_RR: rotate(e, X86_RCR, byte); break;
    case OP_SLA: shift(e, X86_SHL, byte); break;
    case OP_SRA: shift(e, X86_SAR, byte); break;
    case OP_SRL: shift(e, X86_SHR, byte); break;
    case OP_SWAP:
        gbi_x86_shift(e->a, X86_ROL, BYTE, byte, 4);
        gbi_x86_test(e->a, BYTE, byte, byte);
        store_flags(e, FLAG_Z, 0);
        break;
    case OP_CPL:
        gbi_x86_arithmetic(e->a, X86_XOR, BYTE, byte, imm(0xFF));
        store_flags(e, 0, H_AND_N);
        break;
    case OP_RES: change_without_flags(e, X86_AND, byte, ~instruction.value); break;
    default: change_without_flags(e, X86_OR, byte, instruction.value);
    }
}

/* An operation that replaces its target by a function of it. */
static void change(emitter_t *e, instruction_t instruction)
{
    x86_operand_t target = byte_operand(e, instruction.target);
    if (!is_in_memory(instruction.target)) {
        change_register(e, instruction, target);
        return;
    }
    gbi_x86_zero_extend(e->a, R10, BYTE, target);
    change_register(e, instruction, reg(R10));
    gbi_x86_write(e, instruction.target, reg(R10));
}

static void add_to_hl(emitter_t *e, x86_operand_t pair)
{
    assembler_t *a = e->a;
    bool wants_half_carry = e->step->wanted_flags & FLAG_H;
    if (wants_half_carry) {
        gbi_x86_move(a, DWORD, reg(R10), reg(HOST_HL));
        gbi_x86_arithmetic(a, X86_XOR, DWORD, reg(R10), pair);
    }
    gbi_x86_arithmetic(a, X86_ADD, WORD, reg(HOST_HL), pair);
    if (e->step->wanted_flags & FLAG_C) gbi_x86_set_if(a, IF_NO_CARRY, flag_byte(NOT_C_BYTE));
    e->in_host_flags = wants_half_carry ? 0 : FLAG_C;
    if (!wants_half_carry) return;
    gbi_x86_arithmetic(a, X86_XOR, DWORD, reg(R10), reg(HOST_HL));
    gbi_x86_shift(a, X86_SHR, DWORD, reg(R10), 8);
    gbi_x86_arithmetic(a, X86_AND, DWORD, reg(R10), imm(LAHF_H));
    gbi_x86_move(a, BYTE, flag_byte(H_AND_N_BYTE), reg(R10));
}

static void add_to_sp(emitter_t *e, instruction_t instruction)
{
    x86_register_t target = host_pair(instruction.target);
    e->in_host_flags = 0;
    if (e->step->wanted_flags) {
        gbi_x86_move(e->a, DWORD, reg(R10), reg(HOST_SP));
        gbi_x86_arithmetic(e->a, X86_ADD, BYTE, reg(R10), imm(instruction.value));
        store_flags(e, FLAG_H | FLAG_C, 0);
    }
    x86_operand_t sum = mem(HOST_SP, (int8_t)instruction.value);
    if (target == HOST_HL && !e->step->wants_hl) return;
    if (e->step->address.kind == FROM_SP) {
        gbi_x86_lea(e->a, DWORD, target, sum);
        return;
    }
    gbi_x86_lea(e->a, DWORD, RSI, sum);
    gbi_x86_zero_extend(e->a, target, WORD, reg(RSI));
}

static void load_pair(emitter_t *e, instruction_t instruction)
{
    if (instruction.source == ARG_HL) gbi_x86_put_on_address_bus(e, ARG_HL);
    if (instruction.target == ARG_HL && !e->step->wants_hl) return;
    gbi_x86_move(e->a, DWORD, reg(host_pair(instruction.target)),
                 instruction.source == ARG_HL ? reg(HOST_HL) : imm(instruction.value));
}

static void step_pair(emitter_t *e, instruction_t instruction)
{
    gbi_x86_put_on_address_bus(e, instruction.target);
    if (e->step->new_hl.kind != UNKNOWN) {
        gbi_x86_update_hl(e);
        return;
    }
    gbi_x86_step(e->a, WORD, reg(host_pair(instruction.target)), instruction.operation == OP_INC16 ? 1 : -1);
    e->in_host_flags &= FLAG_C;
}

static void convert_af(emitter_t *e, routine_t routine)
{
    gbi_x86_call(e->a, e->routines[routine]);
    e->in_host_flags = 0;
}

static void push(emitter_t *e, instruction_t instruction)
{
    x86_register_t word = instruction.source == ARG_AF ? R10 : host_pair(instruction.source);
    if (instruction.source == ARG_AF) convert_af(e, ROUTINE_PACK_AF);
    gbi_x86_push_word(e, reg(word), e->step->pc + instruction.length);
}

static void pop(emitter_t *e, instruction_t instruction)
{
    gbi_x86_pop_word(e, instruction.target == ARG_AF ? R10 : host_pair(instruction.target));
    if (instruction.target == ARG_AF) convert_af(e, ROUTINE_UNPACK_AF);
}

static void set_ime(emitter_t *e, bool enabled)
{
    gbi_x86_move(e->a, QWORD, reg(RSI), IN_CPU(state));
    gbi_x86_move(e->a, BYTE, mem(RSI, offsetof(cpu_state_t, ime)), imm(enabled));
}

/* With no interrupt waiting there is no delay to remember, since the block leaves time for another instruction. */
void gbi_x86_enable_interrupts(emitter_t *e)
{
    gbi_x86_move(e->a, QWORD, reg(RSI), IN_CPU(interrupts));
    gbi_x86_zero_extend(e->a, R10, BYTE, mem(RSI, offsetof(interrupts_t, flags)));
    gbi_x86_test(e->a, BYTE, mem(RSI, offsetof(interrupts_t, enabled)), reg(R10));
    gbi_x86_interpret_if(e, IF_NOT_ZERO);
    e->in_host_flags = 0;
    set_ime(e, true);
}

void gbi_x86_operation(emitter_t *e)
{
    instruction_t instruction = e->step->instruction;
    operation_t operation = instruction.operation;
    gbi_x86_guard_access(e);
    switch (operation) {
    case OP_NOP: break;
    case OP_LD: load(e, instruction); break;
    case OP_ADD: arithmetic(e, X86_ADD); break;
    case OP_ADC: arithmetic(e, X86_ADC); break;
    case OP_SUB: arithmetic(e, X86_SUB); break;
    case OP_SBC: arithmetic(e, X86_SBB); break;
    case OP_AND: arithmetic(e, X86_AND); break;
    case OP_XOR: arithmetic(e, X86_XOR); break;
    case OP_OR: arithmetic(e, X86_OR); break;
    case OP_CP: arithmetic(e, X86_CMP); break;
    case OP_BIT:
        gbi_x86_test(e->a, BYTE, byte_operand(e, instruction.target), imm(instruction.value));
        store_flags(e, FLAG_Z, FLAG_H);
        break;
    case OP_SCF: store_flags(e, 0, FLAG_C); break;
    case OP_CCF:
        gbi_x86_arithmetic(e->a, X86_CMP, BYTE, flag_byte(NOT_C_BYTE), imm(0));
        gbi_x86_set_if(e->a, IF_ZERO, flag_byte(NOT_C_BYTE));
        gbi_x86_move(e->a, BYTE, flag_byte(H_AND_N_BYTE), imm(0));
        e->in_host_flags = 0;
        break;
    case OP_LD16: load_pair(e, instruction); break;
    case OP_INC16:
    case OP_DEC16: step_pair(e, instruction); break;
    case OP_ADD16: add_to_hl(e, reg(host_pair(instruction.source))); break;
    case OP_ADD_SP: add_to_sp(e, instruction); break;
    case OP_PUSH: push(e, instruction); break;
    case OP_POP: pop(e, instruction); break;
    case OP_DI: set_ime(e, false); break;
    case OP_EI: gbi_x86_enable_interrupts(e); break;
    default: change(e, instruction);
    }
}
