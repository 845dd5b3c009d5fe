/* Encodes x86-64 instructions.
 *
 * There are two sections. What seldom runs goes into the cold one, which is put after the hot one at the end. */
#ifndef GBI_TRANSLATE_X86_64_ASSEMBLER_H
#define GBI_TRANSLATE_X86_64_ASSEMBLER_H

#include "translate/back_end.h"

/* As bytes, the first eight are AL, CL, DL, BL, AH, CH, DH and BH. The last four of those cannot be in an instruction
 * with R8 to R15. */
typedef enum {
    RAX,
    RCX,
    RDX,
    RBX,
    RSP,
    RBP,
    RSI,
    RDI,
    R8,
    R9,
    R10,
    R11,
    R12,
    R13,
    R14,
    R15,
    NO_REGISTER
} x86_register_t;
enum { HIGH_BYTE = 4 };

typedef enum { BYTE = 1, WORD = 2, DWORD = 4, QWORD = 8 } x86_size_t;
typedef enum { X86_ADD, X86_OR, X86_ADC, X86_SBB, X86_AND, X86_SUB, X86_XOR, X86_CMP } x86_arithmetic_t;
typedef enum { X86_ROL, X86_ROR, X86_RCL, X86_RCR, X86_SHL, X86_SHR, X86_SAR = 7 } x86_shift_t;
typedef enum { IF_CARRY = 2, IF_NO_CARRY, IF_ZERO, IF_NOT_ZERO, IF_NOT_ABOVE, IF_ABOVE, ALWAYS = 16 } x86_condition_t;
typedef enum { IN_REGISTER, IN_MEMORY, IMMEDIATE } x86_operand_kind_t;

typedef struct {
    uint8_t kind; /* an x86_operand_kind_t */
    uint8_t base, index, scale_bits;
    int32_t number; /* a displacement or an immediate */
} x86_operand_t;

/* An offset in the code, one in the cold section, or the number of a block that may not have been written yet. */
typedef uint32_t place_t;
enum { IN_COLD = 1 << 28, IN_BLOCK = 1 << 29 };

enum { COLD_SIZE = 64 << 10, MOST_LINKS = 10000 };

/* Four bytes that will hold the distance to a place. */
typedef struct {
    place_t from, to;
} link_t;

typedef struct {
    uint8_t *start, *at, *end;
    place_t first_place;
} x86_section_t;

typedef struct {
    uint8_t *base;
    x86_section_t section, other_section; /* the one that is being written, and the other */
    bool has_overflowed;
    size_t link_count;
    link_t links[MOST_LINKS];
    uint8_t cold[COLD_SIZE];
} assembler_t;

static inline x86_operand_t reg(x86_register_t name)
{
    return (x86_operand_t){IN_REGISTER, name, NO_REGISTER, 0, 0};
}

static inline x86_operand_t imm(int32_t number)
{
    return (x86_operand_t){IMMEDIATE, NO_REGISTER, NO_REGISTER, 0, number};
}

static inline x86_operand_t mem(x86_register_t base, int32_t displacement)
{
    return (x86_operand_t){IN_MEMORY, base, NO_REGISTER, 0, displacement};
}

static inline x86_operand_t indexed(x86_register_t base, x86_register_t index, x86_size_t scale, int32_t displacement)
{
    return (x86_operand_t){IN_MEMORY, base, index, (scale >= WORD) + (scale >= DWORD) + (scale == QWORD), displacement};
}

static inline x86_condition_t opposite(x86_condition_t condition)
{
    return condition ^ 1;
}

static inline place_t here(const assembler_t *a)
{
    return a->section.first_place + (place_t)(a->section.at - a->section.start);
}

static inline void switch_section(assembler_t *a)
{
    x86_section_t section = a->section;
    a->section = a->other_section;
    a->other_section = section;
}

/* The assembler lives in the room's workspace, and starts in the hot section. */
assembler_t *gbi_x86_begin(uint8_t *base, const room_t *room);
/* Joins the sections and fills the links in. Says whether everything has fitted. */
bool gbi_x86_finish(assembler_t *a, room_t *room, const uint32_t *block_entries);

/* As in Intel's syntax, the target comes first. At most one operand is in memory. */
void gbi_x86_move(assembler_t *a, x86_size_t size, x86_operand_t target, x86_operand_t source);
void gbi_x86_move_address(assembler_t *a, x86_register_t target, uintptr_t address);
void gbi_x86_zero_extend(assembler_t *a, x86_register_t target, x86_size_t size, x86_operand_t source);
void gbi_x86_lea(assembler_t *a, x86_size_t size, x86_register_t target, x86_operand_t address);
void gbi_x86_arithmetic(assembler_t *a, x86_arithmetic_t kind, x86_size_t size, x86_operand_t target,
                        x86_operand_t source);
void gbi_x86_test(assembler_t *a, x86_size_t size, x86_operand_t target, x86_operand_t source);
/* INC for 1 and DEC for -1. */
void gbi_x86_step(assembler_t *a, x86_size_t size, x86_operand_t target, int step);
void gbi_x86_shift(assembler_t *a, x86_shift_t kind, x86_size_t size, x86_operand_t target, int count);
void gbi_x86_multiply(assembler_t *a, x86_register_t target, int8_t factor);
void gbi_x86_set_if(assembler_t *a, x86_condition_t condition, x86_operand_t target);
void gbi_x86_lahf(assembler_t *a);
void gbi_x86_push(assembler_t *a, x86_register_t source);
void gbi_x86_pop(assembler_t *a, x86_register_t target);

/* Returns the link, which gbi_x86_land can point elsewhere. */
link_t *gbi_x86_jump(assembler_t *a, x86_condition_t condition, place_t to);
void gbi_x86_land(const assembler_t *a, link_t *link);
void gbi_x86_jump_indirectly(assembler_t *a, x86_operand_t target);
void gbi_x86_call(assembler_t *a, place_t to);
void gbi_x86_call_indirectly(assembler_t *a, x86_operand_t target);
void gbi_x86_return(assembler_t *a);

/* Puts data into the cold section, and its address into a register. */
void gbi_x86_point_at_data(assembler_t *a, x86_register_t target, const void *data, size_t size);

#endif
