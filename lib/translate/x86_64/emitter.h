/* Where translated code keeps things on x86-64, with the System V calling convention. */
#ifndef GBI_TRANSLATE_X86_64_EMITTER_H
#define GBI_TRANSLATE_X86_64_EMITTER_H

#include "translate/x86_64/assembler.h"

/* BC, DE and HL are in registers whose two low bytes have names, with 0 above those. A is in AL, and AH is scratch.
 * RSI, RDI and R10 are scratch too. The three areas are held as origins. */
#define HOST_A RAX
#define HOST_BC RCX
#define HOST_DE RDX
#define HOST_HL RBX
#define HOST_SP R12
#define HOST_LEFT R13
#define HOST_HRAM R14
#define HOST_WRAM_0 R8
#define HOST_WRAM_SWITCHABLE R9
#define HOST_NATIVE RBP
#define HOST_CPU R15   /* it points at the pages for writing, so that one byte of displacement reaches all the pages */
#define HOST_MARKS R11 /* a routine may change it, so code that needs it loads it again */
#define HOST_SITE R11  /* on the way into a routine */

#define IN_NATIVE(member) mem(HOST_NATIVE, offsetof(native_t, member))
#define CPU_OFFSET(member) ((int32_t)offsetof(cpu_t, member) - (int32_t)offsetof(cpu_t, pages.write))
#define IN_CPU(member) mem(HOST_CPU, CPU_OFFSET(member))

/* The flags are bytes of native->flags, each in the form that is cheapest to store. Z and C are inverted, so that a
 * comparison with 1 loads them. H and N are where LAHF puts the host's half carry, and a bit that it always sets. */
enum { NOT_Z_BYTE, NOT_C_BYTE, H_AND_N_BYTE, LAHF_H = 0x10, LAHF_N = 0x02 };

static inline x86_operand_t flag_byte(int byte)
{
    return mem(HOST_NATIVE, (int32_t)offsetof(native_t, flags) + byte);
}

typedef enum {
    ROUTINE_LEAVE,     /* jumped to, with an exit word in EDI */
    ROUTINE_PACK_AF,   /* into R10; keeps EDI */
    ROUTINE_UNPACK_AF, /* from R10 */
    ROUTINE_NEWER,     /* jumped to, to go on at the entry in ESI, or to leave if the host's Z is set */
    /* These take an address in EDI and a site in HOST_SITE. The first three point RSI at what they have read. */
    ROUTINE_READ_WHILE_MAPPED,
    ROUTINE_READ,
    ROUTINE_POP,
    ROUTINE_STEP,
    /* These write ESI, and clear the host's Z if the block must end, with the exit word in EDI: */
    ROUTINE_WRITE,
    ROUTINE_PUSH,
    ROUTINE_AFTER_WRITE, /* has that result too, for a bare write that has disturbed the CPU */
    /* A call and its return cost about as much as the rest of an access. So the commonest routines are bare: they
       jump into C, which returns straight to the block, and the block keeps the registers. */
    BARE_LOAD_A, /* from the register in ESI, with the countdown at the access in RDI */
    BARE_WRITE_WHILE_MAPPED,
    BARE_WRITE_REGISTER,
    BARE_WAIT, /* takes an iteration's cycles in ESI, and gives those to skip in EAX */
} routine_t;

typedef struct {
    assembler_t *a;
    const uint32_t *routines;
    unsigned guards;
    area_t stack_area;
    const block_t *block;
    const block_step_t *step;
    place_t loop_entry;     /* where the block goes when it leads to itself */
    unsigned in_host_flags; /* those of Z and C that the host's own flags hold at this point, as bits of F */
} emitter_t;

static inline x86_register_t host_pair(operand_t pair)
{
    return pair == ARG_BC ? HOST_BC : pair == ARG_DE ? HOST_DE : pair == ARG_HL ? HOST_HL : HOST_SP;
}

static inline x86_register_t host_byte(operand_t name)
{
    return name == ARG_A ? HOST_A : host_pair(pair_of(name)) + (is_high_half(name) ? HIGH_BYTE : 0);
}

/* `pages` is the offset of the pages for reading or for writing. */
static inline x86_operand_t host_page(int32_t pages, int address)
{
    return mem(HOST_CPU, pages + address / BUS_PAGE_SIZE * QWORD);
}

static inline x86_register_t host_area(area_t area)
{
    return area == AREA_HRAM ? HOST_HRAM : area == AREA_WRAM_0 ? HOST_WRAM_0 : HOST_WRAM_SWITCHABLE;
}

/* A value that comes from SP, before the present instruction moves that. */
static inline int32_t offset_from_sp(const emitter_t *e, known_t value)
{
    return value.number - e->step->sp_offset;
}

/* routines.c. These go around a call. What it has left in RAX goes to `result`, which may be NO_REGISTER. */
void gbi_x86_save_registers(assembler_t *a);
void gbi_x86_restore_registers(assembler_t *a, x86_register_t result);

/* guards.c */
/* Leaves for the interpreter if the block would meet a breakpoint, or a watch on an address that is known. */
void gbi_x86_guard_block(emitter_t *e, place_t way_out);
/* Writes cold code that leaves the present instruction to the interpreter. */
place_t gbi_x86_write_way_out(emitter_t *e, uint8_t cycles_not_run);
/* Goes to such code if the condition holds, after the block has taken its cycles. Returns where. */
place_t gbi_x86_interpret_if(emitter_t *e, x86_condition_t condition);
/* Comes before anything else of an instruction, or of a branch that is taken. */
void gbi_x86_guard_access(emitter_t *e);

/* access.c. Each of these changes the host's flags, except for a plain access. */
/* An immediate or a register. For [C], that is EDI. The address must not come from SP. */
x86_operand_t gbi_x86_address(emitter_t *e, operand_t operand);
/* Returns the condition under which some bytes from SP plus an offset are not all in the stack's area. */
x86_condition_t gbi_x86_test_stack(emitter_t *e, int offset, int size);
/* Does what the present instruction does to HL, if that is a step or has a known result. */
void gbi_x86_update_hl(emitter_t *e);
/* Returns where the byte is. That holds until RSI or RDI changes. */
x86_operand_t gbi_x86_read(emitter_t *e, operand_t operand);
/* Loads A, and says so, if the instruction is one that loads it from a register. */
bool gbi_x86_load_a_from_register(emitter_t *e);
/* Comes last in its instruction, and also steps HL for [HL+] and [HL-]. */
void gbi_x86_write(emitter_t *e, operand_t operand, x86_operand_t byte);
/* Comes last in its instruction, but for a jump to `next_pc`. */
void gbi_x86_push_word(emitter_t *e, x86_operand_t word, uint16_t next_pc);
void gbi_x86_pop_word(emitter_t *e, x86_register_t target);
void gbi_x86_put_on_address_bus(emitter_t *e, operand_t pair);
/* At the end of a block that jumps to itself, skips the iterations in which its one read would give the same byte. */
void gbi_x86_wait_for_change(emitter_t *e);

/* operations.c. Any instruction but a branch or HALT. */
void gbi_x86_operation(emitter_t *e);
/* For EI and RETI. */
void gbi_x86_enable_interrupts(emitter_t *e);

#endif
