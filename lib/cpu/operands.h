/* The interpreter's registers, and how an instruction gets at its operands.
 *
 * Each handler passes its entry of the chart as a constant, so the compiler keeps just one case of each switch, and
 * keeps a cpu_run_t in the host's registers. */
#ifndef GBI_CPU_OPERANDS_H
#define GBI_CPU_OPERANDS_H

#include "base/bytes.h"
#include "cpu/access.h"
#include "cpu/alu.h"
#include "cpu/instruction.h"

enum { BC, DE, HL, PAIR_COUNT };

typedef struct {
    cpu_t *cpu;
    unsigned a;
    unsigned pairs[PAIR_COUNT]; /* SP is in the CPU's interpreter_t, for want of registers */
    flags_t flags;
    cycles_t left;       /* at the start of the present instruction: see access.h */
    const uint8_t *code; /* the plain memory that instructions come from */
    size_t at;           /* PC, as an index into it */
} cpu_run_t;

static ALWAYS_INLINE unsigned pc_plus(const cpu_run_t *run, int bytes)
{
    return (uint16_t)(run->cpu->interpreter.code_start + run->at + bytes);
}

static ALWAYS_INLINE unsigned pc_of(const cpu_run_t *run)
{
    return pc_plus(run, 0);
}

static ALWAYS_INLINE unsigned immediate_byte(const cpu_run_t *run)
{
    return run->code[run->at + 1];
}

static ALWAYS_INLINE unsigned immediate_word(const cpu_run_t *run)
{
    return get_le16(run->code + run->at + 1);
}

/* Memory. */

static ALWAYS_INLINE bool is_watched(const cpu_run_t *run, uint32_t kind, size_t address)
{
    return WATCHED && UNLIKELY(run->cpu->watcher.marks->kinds[address] & kind);
}

static ALWAYS_INLINE bool word_is_watched(const cpu_run_t *run, uint32_t kind, size_t address)
{
    return WATCHED && UNLIKELY(get_le16(&run->cpu->watcher.marks->kinds[address]) & kind * 0x0101);
}

static ALWAYS_INLINE void note_access(cpu_run_t *run, uint32_t kind, size_t address, unsigned byte, int m_cycle)
{
    if (is_watched(run, kind, address))
        run->left = gbi_cpu_note_access(run->cpu, (cpu_access_t){kind, address, byte, m_cycle}, pc_of(run), run->left);
}

/* The addresses of LDH are in no page. `next` is as in cpu_bus_t. */
static ALWAYS_INLINE unsigned read_byte(cpu_run_t *run, size_t address, bool may_be_paged, bool follows_fetch,
                                        int m_cycle)
{
    cpu_t *cpu = run->cpu;
    origin_t page = may_be_paged ? cpu->pages.read[address >> BUS_PAGE_BITS] : UNMAPPED;
    unsigned byte;
    if (may_be_paged && LIKELY(page))
        byte = *byte_from(page, address);
    else if (is_hram(address))
        byte = cpu->hram[address - HRAM_START];
    else
        byte = gbi_cpu_read(cpu, address, follows_fetch ? pc_plus(run, m_cycle - 1) : address,
                            left_at(run->left, m_cycle));
    note_access(run, GB_HOOK_READ, address, byte, m_cycle);
    return byte;
}

static ALWAYS_INLINE void write_byte(cpu_run_t *run, size_t address, bool may_be_paged, unsigned byte, unsigned next,
                                     int m_cycle)
{
    cpu_t *cpu = run->cpu;
    note_access(run, GB_HOOK_WRITE, address, byte, m_cycle);
    origin_t page = may_be_paged ? cpu->pages.write[address >> BUS_PAGE_BITS] : UNMAPPED;
    if (may_be_paged && LIKELY(page))
        *byte_from(page, address) = byte;
    else if (is_hram(address))
        cpu->hram[address - HRAM_START] = byte;
    else
        run->left = gbi_cpu_write(cpu, address, byte, next, run->left, m_cycle);
}

static ALWAYS_INLINE void put_on_address_bus(cpu_run_t *run, unsigned address, int m_cycle)
{
    if (UNLIKELY(is_oam_page(address))) gbi_cpu_step_in_oam(run->cpu, left_at(run->left, m_cycle));
}

/* SP steps back in the given machine cycle, and the bytes go out in the next two. */
static ALWAYS_INLINE void push(cpu_run_t *run, unsigned word, unsigned next, int m_cycle)
{
    cpu_t *cpu = run->cpu;
    size_t sp = cpu->interpreter.sp;
    origin_t page = cpu->pages.write[sp >> BUS_PAGE_BITS];
    cpu->interpreter.sp = sp - 2;
    if (word_is_watched(run, GB_HOOK_WRITE, (uint16_t)(sp - 2))) {
        put_on_address_bus(run, sp, m_cycle);
        write_byte(run, (uint16_t)(sp - 1), true, word >> 8, (uint16_t)(sp - 2), m_cycle + 1);
        write_byte(run, (uint16_t)(sp - 2), true, word & 0xFF, next, m_cycle + 2);
    } else if (LIKELY(page && sp % BUS_PAGE_SIZE >= 2)) {
        put_le16(byte_from(page, sp - 2), word);
    } else {
        run->left = gbi_cpu_push(cpu, sp, word, next, run->left, m_cycle);
    }
}

static ALWAYS_INLINE unsigned pop(cpu_run_t *run, int m_cycle)
{
    cpu_t *cpu = run->cpu;
    size_t sp = cpu->interpreter.sp;
    origin_t page = cpu->pages.read[sp >> BUS_PAGE_BITS];
    bool follows_fetch = m_cycle == 1;
    cpu->interpreter.sp = sp + 2;
    if (word_is_watched(run, GB_HOOK_READ, sp)) {
        unsigned low = read_byte(run, sp, true, follows_fetch, m_cycle);
        return low | read_byte(run, (uint16_t)(sp + 1), true, false, m_cycle + 1) << 8;
    }
    if (LIKELY(page && (sp + 1) % BUS_PAGE_SIZE)) return get_le16(byte_from(page, sp));
    return gbi_cpu_pop(cpu, sp, follows_fetch ? pc_of(run) : sp, left_at(run->left, m_cycle));
}

/* Operands of 16 bits. */

static ALWAYS_INLINE unsigned get_word(const cpu_run_t *run, operand_t operand)
{
    switch (operand) {
    case ARG_SP: return run->cpu->interpreter.sp;
    case ARG_AF: return run->a << 8 | pack_flags(&run->flags);
    case ARG_VECTOR: return run->code[run->at] & RESTART_VECTOR_BITS;
    case ARG_N16: return immediate_word(run);
    default: return run->pairs[operand - ARG_BC];
    }
}

static ALWAYS_INLINE void set_word(cpu_run_t *run, operand_t operand, unsigned word)
{
    if (operand == ARG_SP) {
        run->cpu->interpreter.sp = word;
    } else if (operand == ARG_AF) {
        run->a = word >> 8;
        unpack_flags(&run->flags, word);
    } else {
        run->pairs[operand - ARG_BC] = word;
    }
}

/* Operands of 8 bits. One in memory is read right after the fetch, and written in the instruction's last cycle. */

static ALWAYS_INLINE bool is_for_ldh(operand_t operand)
{
    return operand == ARG_AT_A8 || operand == ARG_AT_C;
}

static ALWAYS_INLINE size_t address_of(const cpu_run_t *run, operand_t operand)
{
    switch (operand) {
    case ARG_AT_A16: return immediate_word(run);
    case ARG_AT_A8: return IO_START + (size_t)immediate_byte(run);
    case ARG_AT_C: return IO_START + (size_t)(run->pairs[BC] & 0xFF);
    default: return run->pairs[pair_of(operand) - ARG_BC];
    }
}

static ALWAYS_INLINE unsigned get_byte(cpu_run_t *run, operand_t operand, int m_cycle)
{
    if (operand == ARG_A) return run->a;
    if (operand == ARG_N8) return immediate_byte(run);
    if (operand <= ARG_L) return is_high_half(operand) ? run->pairs[operand / 2] >> 8 : run->pairs[operand / 2] & 0xFF;
    return read_byte(run, address_of(run, operand), !is_for_ldh(operand), !is_for_ldh(operand), m_cycle);
}

static ALWAYS_INLINE unsigned get_source(cpu_run_t *run, instruction_t instruction)
{
    return get_byte(run, instruction.source, instruction.length);
}

static ALWAYS_INLINE unsigned get_target(cpu_run_t *run, instruction_t instruction)
{
    return get_byte(run, instruction.target, instruction.length);
}

static ALWAYS_INLINE void set_target(cpu_run_t *run, instruction_t instruction, unsigned byte)
{
    operand_t target = instruction.target;
    if (target == ARG_A) {
        run->a = byte;
    } else if (target <= ARG_L) {
        unsigned pair = run->pairs[target / 2];
        run->pairs[target / 2] = is_high_half(target) ? (pair & 0x00FF) | byte << 8 : (pair & 0xFF00) | byte;
    } else {
        write_byte(run, address_of(run, target), !is_for_ldh(target), byte, pc_plus(run, instruction.length),
                   instruction.m_cycles - 1);
    }
}

static ALWAYS_INLINE bool condition_holds(const cpu_run_t *run, instruction_t instruction)
{
    switch (instruction.target) {
    case ARG_IF_NZ: return run->flags.nonzero;
    case ARG_IF_Z: return !run->flags.nonzero;
    case ARG_IF_NC: return !run->flags.carry;
    case ARG_IF_C: return run->flags.carry;
    default: return true;
    }
}

#endif
