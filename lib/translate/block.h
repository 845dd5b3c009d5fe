/* A block: instructions that run straight through, with what a back end needs to know of each. */
#ifndef GBI_TRANSLATE_BLOCK_H
#define GBI_TRANSLATE_BLOCK_H

#include <gbcore/hooks.h>

#include "cpu/idle_loop.h"
#include "cpu/instruction.h"
#include "translate/known.h"

/* A block ends with the instruction that takes it to this many machine cycles, so its cycles fit in a byte. */
enum { LONG_BLOCK_M_CYCLES = 56, NO_BLOCK = -1 };

/* What translated code checks only for some handles. Code for each set of guards is kept apart. */
enum {
    GUARD_BREAKPOINTS = GB_HOOK_EXECUTE,
    GUARD_READS = GB_HOOK_READ,
    GUARD_WRITES = GB_HOOK_WRITE,
    GUARD_HOOKS = GUARD_BREAKPOINTS | GUARD_READS | GUARD_WRITES,
    GUARD_OAM_BUG = 8,
    GUARD_SETS = 16
};

typedef struct {
    instruction_t instruction;
    uint16_t pc;
    uint8_t cycles_to_end; /* from its start to the end of the block, with the last branch taken */
    uint8_t wanted_flags;  /* those that it sets and that something may read, as bits of F */
    bool wants_hl;         /* something may read HL after it */
    bool is_plain;         /* its access is known to be in an area that the block can reach */
    int16_t sp_offset;     /* how far SP has moved since the start of the block, which FROM_SP counts from */
    known_t address;       /* of its operand in memory or its word on the stack, or the pair that it adds to */
    known_t new_hl;        /* UNKNOWN also if it leaves HL alone */
} block_step_t;

/* Where a block goes on: in the same region, in code that was translated before, or wherever the tables say. */
typedef struct {
    uint16_t pc;
    int16_t block;  /* or NO_BLOCK */
    uint32_t entry; /* or NO_ENTRY */
} successor_t;

typedef struct {
    uint16_t pc;
    uint16_t step_count; /* 0 for an instruction that is left to the interpreter */
    block_step_t *steps;
    successor_t taken, next;
    frame_t frame;
    /* For a block in RAM: it runs only if these bytes, its own and those of its idle loop, are still there. */
    const uint8_t *checked_bytes;
    uint16_t checked_start, checked_size;
    bool closes_idle_loop;
    idle_loop_t idle_loop;
} block_t;

/* The rest are rare, and left to the interpreter. */
static inline bool is_translated(operation_t operation)
{
    return operation != OP_DAA && operation != OP_STORE_SP && operation != OP_STOP && operation != OP_ILLEGAL;
}

static inline bool has_fixed_destination(instruction_t instruction)
{
    return is_branch(instruction.operation) && instruction.source != ARG_NONE && instruction.source != ARG_HL;
}

static inline uint16_t destination_of(instruction_t instruction, unsigned pc)
{
    return instruction.operation == OP_JR ? pc + instruction.length + (int8_t)instruction.value : instruction.value;
}

static inline bool has_operand_in_memory(instruction_t instruction)
{
    return is_in_memory(instruction.target) || is_in_memory(instruction.source);
}

/* Or ARG_NONE. */
static inline operand_t operand_in_memory(instruction_t instruction)
{
    return is_in_memory(instruction.target)   ? instruction.target
           : is_in_memory(instruction.source) ? instruction.source
                                              : ARG_NONE;
}

static inline int hl_step_of(instruction_t instruction)
{
    return step_of(instruction.target) + step_of(instruction.source);
}

static inline bool pushes(operation_t operation)
{
    return operation == OP_PUSH || operation == OP_CALL || operation == OP_RST;
}

static inline bool pops(operation_t operation)
{
    return operation == OP_POP || operation == OP_RET || operation == OP_RETI;
}

/* Only code in HRAM runs while nothing is mapped. Any other block is left as soon as that happens. */
static inline bool runs_only_while_mapped(const block_t *block)
{
    return !is_hram(block->pc);
}

static inline bool can_reach(const block_t *block, area_t area)
{
    return area == AREA_HRAM || (area != NO_AREA && runs_only_while_mapped(block));
}

/* Such a block knows that the byte it has just read keeps it waiting. */
static inline bool is_whole_polling_loop(const block_t *block)
{
    return block->closes_idle_loop && block->taken.pc == block->pc && block->idle_loop.polled != ARG_NONE;
}

static inline bool is_whole_counting_loop(const block_t *block)
{
    return block->closes_idle_loop && block->taken.pc == block->pc && block->idle_loop.counter <= ARG_A;
}

static inline bool writes_its_target(instruction_t instruction)
{
    return is_in_memory(instruction.target) && instruction.operation != OP_BIT;
}

/* Which of GUARD_READS and GUARD_WRITES concern an instruction, but for its fetch. */
static inline unsigned guards_met_by(instruction_t instruction)
{
    operation_t operation = instruction.operation;
    if (pushes(operation)) return GUARD_WRITES;
    if (pops(operation)) return GUARD_READS;
    if (!has_operand_in_memory(instruction)) return 0;
    if (!writes_its_target(instruction)) return GUARD_READS;
    return operation == OP_LD ? GUARD_WRITES : GUARD_READS | GUARD_WRITES;
}

/* A watch on a known address is looked for as the block starts, and any other just before the access. */
static inline bool is_guarded_late(const block_step_t *step, unsigned guards)
{
    return step->address.kind == UNKNOWN && guards & guards_met_by(step->instruction);
}

/* Works out the frame, and the rest of each step from its instruction and PC. */
void gbi_block_analyse(block_t *block, unsigned guards, stack_hint_t stack);
/* addresses.c. The part of that which concerns addresses. */
void gbi_block_find_addresses(block_t *block, stack_hint_t stack);

#endif
