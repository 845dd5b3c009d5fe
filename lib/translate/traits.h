/* What the translator needs to know of each opcode, worked out once from the chart.
 *
 * Much of a game's code is translated in its first seconds. The host cannot predict a branch on the next opcode, so the
 * passes over a block compute with these and seldom branch. */
#ifndef GBI_TRANSLATE_TRAITS_H
#define GBI_TRANSLATE_TRAITS_H

#include <gbcore/hooks.h>

#include "cpu/instruction.h"

/* What translated code checks only for some handles. Code for each set of guards is kept apart. */
enum {
    GUARD_BREAKPOINTS = GB_HOOK_EXECUTE,
    GUARD_READS = GB_HOOK_READ,
    GUARD_WRITES = GB_HOOK_WRITE,
    GUARD_HOOKS = GUARD_BREAKPOINTS | GUARD_READS | GUARD_WRITES,
    GUARD_OAM_BUG = 8,
    GUARD_SETS = 16
};

/* The values that are followed through a block. SLOT_UNKNOWN is only read, and SLOT_UNUSED only written. */
typedef enum { SLOT_BC, SLOT_DE, SLOT_HL, SLOT_SP, SLOT_ZERO, SLOT_UNKNOWN, SLOT_UNUSED, SLOT_COUNT } slot_t;

typedef struct {
    uint8_t slot;    /* a slot_t */
    bool adds_value; /* the instruction's, with its sign if it has one */
    int16_t amount;
} sum_t;

typedef struct {
    instruction_t instruction; /* with the part of its value that is in the opcode */
    uint16_t value_mask;       /* for the two bytes after the opcode */
    uint8_t value_sign;        /* the bit of the value that is its sign, or 0 */
    uint8_t cycles;            /* with a branch taken */
    uint8_t flags_set, flags_read;
    uint8_t guards;      /* those of GUARD_READS and GUARD_WRITES that concern it, but for its fetch */
    uint8_t access_size; /* in bytes */
    bool is_translated, ends_block, has_fixed_destination;
    bool leads_to_next; /* the bytes after it are likely to run, at once or after a return */
    bool reads_hl;      /* other than as an address */
    bool replaces_hl;
    bool loads_sp;
    int8_t sp_step;
    uint8_t result_slot;
    sum_t result;  /* comes after the step of SP */
    sum_t address; /* of its operand in memory or its word on the stack, or the pair that it adds to */
} traits_t;

/* Those of the opcodes after the prefix come second. */
enum { PREFIX_OPCODE = 0xCB, ILLEGAL_OPCODE = 0xD3, FIRST_PREFIXED = 256, TRAITS_COUNT = 512 };

void gbi_traits_derive(traits_t table[TRAITS_COUNT]);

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

static inline bool writes_its_target(instruction_t instruction)
{
    return is_in_memory(instruction.target) && instruction.operation != OP_BIT;
}

static inline int hl_step_of(instruction_t instruction)
{
    return step_of(instruction.target) + step_of(instruction.source);
}

static inline bool pushes(operation_t operation)
{
    return operation == OP_PUSH || operation == OP_CALL || operation == OP_RST;
}

#endif
