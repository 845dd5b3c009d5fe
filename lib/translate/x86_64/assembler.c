#include "translate/x86_64/assembler.h"

#include <assert.h>
#include <string.h>

#include "base/bytes.h"
#include "base/compiler.h"

enum { LONGEST_ENCODING = 16, DATA_ALIGNMENT = 8, TRAP = 0xCC, TWO_BYTE = 0x0F00 };
enum { WORD_PREFIX = 0x66, REX = 0x40, REX_W = 8, REX_R = 4, REX_X = 2, REX_B = 1 };
enum { WITH_BYTE_DISPLACEMENT = 0x40, WITH_DISPLACEMENT = 0x80, DIRECT = 0xC0, WITH_SIB = 4, RELATIVE_TO_RIP = 5 };

static_assert(sizeof(assembler_t) <= BACK_END_WORKSPACE_SIZE, "the assembler lives in the workspace");

/* Returns where up to `size` bytes may be written. After an overflow that is scratch, and nothing is kept. */
static uint8_t *reserve(assembler_t *a, size_t size)
{
    if (UNLIKELY((size_t)(a->section.end - a->section.at) < size)) {
        a->has_overflowed = true;
        a->section = (x86_section_t){a->cold, a->cold, a->cold + COLD_SIZE, 0};
    }
    return a->section.at;
}

static void put_byte(assembler_t *a, uint8_t byte)
{
    *reserve(a, 1) = byte;
    a->section.at++;
}

static bool fits_in_byte(int32_t number)
{
    return number == (int8_t)number;
}

static uint8_t *put_address(uint8_t *at, unsigned field, x86_operand_t operand)
{
    unsigned base = operand.base & 7;
    unsigned mode = operand.number == 0 && base != RBP ? 0
                    : fits_in_byte(operand.number)     ? WITH_BYTE_DISPLACEMENT
                                                       : WITH_DISPLACEMENT;
    bool needs_sib = operand.index != NO_REGISTER || base == RSP;
    *at++ = mode | field | (needs_sib ? WITH_SIB : base);
    if (needs_sib)
        *at++ = operand.scale_bits << 6 | (operand.index == NO_REGISTER ? RSP : operand.index & 7) << 3 | base;
    put_le32(at, operand.number);
    return at + (mode == WITH_DISPLACEMENT ? 4 : mode == WITH_BYTE_DISPLACEMENT);
}

/* Prefixes, opcode and ModRM, whose middle field is a register or more of the opcode. It leaves room for an immediate.
 */
static void encode(assembler_t *a, x86_size_t size, unsigned opcode, unsigned middle, x86_operand_t operand)
{
    uint8_t *at = reserve(a, LONGEST_ENCODING);
    unsigned rex = (size == QWORD ? REX_W : 0) | (middle & R8 ? REX_R : 0) | (operand.index & R8 ? REX_X : 0) |
                   (operand.base & R8 ? REX_B : 0);
    if (size == WORD) *at++ = WORD_PREFIX;
    if (rex) *at++ = REX | rex;
    if (opcode > 0xFF) *at++ = opcode >> 8;
    *at++ = (uint8_t)opcode;
    if (operand.kind == IN_MEMORY)
        at = put_address(at, (middle & 7) << 3, operand);
    else
        *at++ = DIRECT | (middle & 7) << 3 | (operand.base & 7);
    a->section.at = at;
}

/* Most opcodes come in pairs: the even one for bytes, and the odd one for the other sizes. */
static void encode_sized(assembler_t *a, x86_size_t size, unsigned opcode, unsigned middle, x86_operand_t operand)
{
    encode(a, size, opcode | (size != BYTE), middle, operand);
}

/* For opcodes whose low three bits are the register. */
static void encode_short(assembler_t *a, x86_size_t size, unsigned opcode, x86_register_t name)
{
    uint8_t *at = reserve(a, LONGEST_ENCODING);
    if (size == QWORD || name & R8) *at++ = REX | (size == QWORD ? REX_W : 0) | (name & R8 ? REX_B : 0);
    *at++ = opcode | (name & 7);
    a->section.at = at;
}

static void put_immediate(assembler_t *a, x86_size_t size, int32_t number)
{
    put_le32(a->section.at, number);
    a->section.at += MIN(size, DWORD);
}

/* Bit 1 of these opcodes says that the register is the target. */
static void encode_two_operands(assembler_t *a, x86_size_t size, unsigned opcode, x86_operand_t target,
                                x86_operand_t source)
{
    if (source.kind == IN_MEMORY)
        encode_sized(a, size, opcode | 2, target.base, source);
    else
        encode_sized(a, size, opcode, source.base, target);
}

void gbi_x86_move(assembler_t *a, x86_size_t size, x86_operand_t target, x86_operand_t source)
{
    if (source.kind != IMMEDIATE) {
        encode_two_operands(a, size, 0x88, target, source);
        return;
    }
    if (target.kind == IN_REGISTER && (size == BYTE || size == DWORD))
        encode_short(a, size, size == BYTE ? 0xB0 : 0xB8, target.base);
    else
        encode_sized(a, size, 0xC6, 0, target);
    put_immediate(a, size, source.number);
}

void gbi_x86_move_address(assembler_t *a, x86_register_t target, uintptr_t address)
{
    encode_short(a, QWORD, 0xB8, target);
    put_le64(a->section.at, address);
    a->section.at += QWORD;
}

void gbi_x86_zero_extend(assembler_t *a, x86_register_t target, x86_size_t size, x86_operand_t source)
{
    if (source.kind == IMMEDIATE)
        gbi_x86_move(a, DWORD, reg(target), source);
    else
        encode(a, DWORD, TWO_BYTE | 0xB6 | (size == WORD), target, source);
}

void gbi_x86_lea(assembler_t *a, x86_size_t size, x86_register_t target, x86_operand_t address)
{
    encode(a, size, 0x8D, target, address);
}

void gbi_x86_arithmetic(assembler_t *a, x86_arithmetic_t kind, x86_size_t size, x86_operand_t target,
                        x86_operand_t source)
{
    if (source.kind != IMMEDIATE) {
        encode_two_operands(a, size, kind << 3, target, source);
        return;
    }
    bool is_short = size != BYTE && fits_in_byte(source.number);
    encode_sized(a, size, is_short ? 0x82 : 0x80, kind, target);
    put_immediate(a, is_short ? BYTE : size, source.number);
}

void gbi_x86_test(assembler_t *a, x86_size_t size, x86_operand_t target, x86_operand_t source)
{
    bool is_immediate = source.kind == IMMEDIATE;
    encode_sized(a, size, is_immediate ? 0xF6 : 0x84, is_immediate ? 0 : source.base, target);
    if (is_immediate) put_immediate(a, size, source.number);
}

void gbi_x86_step(assembler_t *a, x86_size_t size, x86_operand_t target, int step)
{
    encode_sized(a, size, 0xFE, step < 0, target);
}

void gbi_x86_shift(assembler_t *a, x86_shift_t kind, x86_size_t size, x86_operand_t target, int count)
{
    encode_sized(a, size, count == 1 ? 0xD0 : 0xC0, kind, target);
    if (count != 1) put_immediate(a, BYTE, count);
}

void gbi_x86_multiply(assembler_t *a, x86_register_t target, int8_t factor)
{
    encode(a, DWORD, 0x6B, target, reg(target));
    put_immediate(a, BYTE, factor);
}

void gbi_x86_set_if(assembler_t *a, x86_condition_t condition, x86_operand_t target)
{
    encode(a, BYTE, TWO_BYTE | 0x90 | condition, 0, target);
}

void gbi_x86_lahf(assembler_t *a)
{
    put_byte(a, 0x9F);
}

void gbi_x86_push(assembler_t *a, x86_register_t source)
{
    encode_short(a, DWORD, 0x50, source);
}

void gbi_x86_pop(assembler_t *a, x86_register_t target)
{
    encode_short(a, DWORD, 0x58, target);
}

static link_t *put_link(assembler_t *a, place_t to)
{
    if (UNLIKELY(a->link_count == MOST_LINKS)) {
        a->has_overflowed = true;
        a->link_count = 0;
    }
    reserve(a, DWORD);
    link_t *link = &a->links[a->link_count++];
    *link = (link_t){here(a), to};
    a->section.at += DWORD;
    return link;
}

link_t *gbi_x86_jump(assembler_t *a, x86_condition_t condition, place_t to)
{
    if (condition != ALWAYS) put_byte(a, TWO_BYTE >> 8);
    put_byte(a, condition == ALWAYS ? 0xE9 : 0x80 | condition);
    return put_link(a, to);
}

void gbi_x86_land(const assembler_t *a, link_t *link)
{
    link->to = here(a);
}

void gbi_x86_jump_indirectly(assembler_t *a, x86_operand_t target)
{
    encode(a, DWORD, 0xFF, 4, target);
}

void gbi_x86_call(assembler_t *a, place_t to)
{
    put_byte(a, 0xE8);
    put_link(a, to);
}

void gbi_x86_call_indirectly(assembler_t *a, x86_operand_t target)
{
    encode(a, DWORD, 0xFF, 2, target);
}

void gbi_x86_return(assembler_t *a)
{
    put_byte(a, 0xC3);
}

void gbi_x86_point_at_data(assembler_t *a, x86_register_t target, const void *data, size_t size)
{
    switch_section(a);
    while (here(a) % DATA_ALIGNMENT) put_byte(a, TRAP);
    memcpy(reserve(a, size), data, size);
    place_t place = here(a);
    a->section.at += size;
    switch_section(a);

    put_byte(a, REX | REX_W | (target & R8 ? REX_R : 0));
    put_byte(a, 0x8D);
    put_byte(a, (target & 7) << 3 | RELATIVE_TO_RIP);
    put_link(a, place);
}

assembler_t *gbi_x86_begin(uint8_t *base, const room_t *room)
{
    assembler_t *a = room->workspace;
    a->base = base;
    a->section = (x86_section_t){base + room->start, base + room->start, base + room->end, room->start};
    a->other_section = (x86_section_t){a->cold, a->cold, a->cold + COLD_SIZE, IN_COLD};
    a->has_overflowed = false;
    a->link_count = 0;
    return a;
}

static uint32_t offset_of(place_t place, uint32_t cold_start, const uint32_t *block_entries)
{
    if (place & IN_BLOCK) return block_entries[place - IN_BLOCK];
    return place & IN_COLD ? cold_start + place - IN_COLD : place;
}

bool gbi_x86_finish(assembler_t *a, room_t *room, const uint32_t *block_entries)
{
    while (here(a) % DATA_ALIGNMENT) put_byte(a, TRAP);
    uint32_t cold_start = here(a), cold_size = (uint32_t)(a->other_section.at - a->other_section.start);
    if (a->has_overflowed || cold_size > room->end - cold_start) return false;
    memcpy(a->base + cold_start, a->cold, cold_size);
    for (size_t i = 0; i < a->link_count; i++) {
        uint32_t from = offset_of(a->links[i].from, cold_start, block_entries);
        put_le32(a->base + from, offset_of(a->links[i].to, cold_start, block_entries) - (from + DWORD));
    }
    room->start = cold_start + cold_size;
    return true;
}
