/* A block: instructions that run straight through, with what a back end needs to know of each. */
#ifndef GBI_TRANSLATE_BLOCK_H
#define GBI_TRANSLATE_BLOCK_H

#include "cpu/idle_loop.h"
#include "translate/known.h"
#include "translate/traits.h"

/* A block ends with the instruction that takes it to this many machine cycles, so its cycles fit in a byte. */
enum { LONG_BLOCK_M_CYCLES = 56, NO_BLOCK = -1 };

typedef struct {
    const traits_t *traits;
    instruction_t instruction;
    uint16_t pc;
    uint8_t cycles_to_end; /* from its start to the end of the block, with the last branch taken */
    uint8_t wanted_flags;  /* those that it sets and that something may read, as bits of F */
    bool wants_hl;         /* something may read HL after it */
    bool is_plain;         /* its access is known to be in an area that the block can reach */
    int16_t sp_offset;     /* how far SP has moved since the start of the block, which FROM_SP counts from */
    known_t address;       /* as in its traits */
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
    bool is_last_version; /* if they change again, they are left to the interpreter */
    bool closes_idle_loop;
    idle_loop_t idle_loop;
} block_t;

static inline int signed_value_of(const block_step_t *step)
{
    return (step->instruction.value ^ step->traits->value_sign) - step->traits->value_sign;
}

/* For a branch whose destination is fixed. */
static inline uint16_t destination_of(const block_step_t *step)
{
    return (step->instruction.operation == OP_JR) * (step->pc + step->instruction.length) + signed_value_of(step);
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

/* It jumps to itself, and cannot change what it checks as it starts: its own bytes in RAM, and the hooks' marks. */
static inline bool loops_with_same_checks(const block_t *block)
{
    operation_t last = block->steps[block->step_count - 1].instruction.operation;
    return (last == OP_JR || last == OP_JP) && block->taken.pc == block->pc && block->frame.start == block->frame.end;
}

/* For a load of A from a register, which has no side effect. Games repeat one while the joypad's lines settle. */
static inline bool is_read_again(const block_t *block, const block_step_t *step)
{
    const block_step_t *next = step + 1;
    return next < block->steps + block->step_count && next->traits == step->traits && next->address.kind == CONSTANT;
}

/* A watch on a known address is looked for as the block starts, and any other just before the access. */
static inline bool is_guarded_late(const block_step_t *step, unsigned guards)
{
    return guards & step->traits->guards && step->address.kind == UNKNOWN;
}

/* Works out the frame, and the rest of each step from its traits, instruction and PC. */
void gbi_block_analyse(block_t *block, unsigned guards, stack_hint_t stack);
/* addresses.c. The part of that which concerns addresses. */
void gbi_block_find_addresses(block_t *block, stack_hint_t stack);

#endif
