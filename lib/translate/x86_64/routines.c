/* The code that all blocks share: the ways in and out, F as a byte, and the calls into C. */
#include <string.h>

#include "base/compiler.h"
#include "translate/x86_64/emitter.h"

#define IN_STATE(member) mem(RSI, offsetof(cpu_state_t, member))

/* These leave the stack 8 bytes short of a multiple of 16. So it is right for C after a block has saved three registers
 * and called a bare routine, or after any other routine has saved four. */
static const x86_register_t kept_for_caller[] = {RBX, RBP, R12, R13, R14, R15};

/* The earliest x86-64 CPUs lack LAHF, and none with SSSE3 does. */
bool gbi_back_end_suits_host(void)
{
    return __builtin_cpu_supports("ssse3");
}

static void load_wram_origins(assembler_t *a)
{
    for (area_t area = AREA_WRAM_0; area <= AREA_WRAM_SWITCHABLE; area++)
        gbi_x86_move(a, QWORD, reg(host_area(area)), host_page(CPU_OFFSET(pages.write), area_start(area)));
}

void gbi_x86_save_registers(assembler_t *a)
{
    gbi_x86_push(a, HOST_BC);
    gbi_x86_push(a, HOST_DE);
    gbi_x86_push(a, HOST_A);
}

void gbi_x86_restore_registers(assembler_t *a, x86_register_t result)
{
    if (result != HOST_A && result != NO_REGISTER) gbi_x86_move(a, DWORD, reg(result), reg(RAX));
    gbi_x86_pop(a, result == HOST_A ? RDI : HOST_A);
    gbi_x86_pop(a, HOST_DE);
    gbi_x86_pop(a, HOST_BC);
    load_wram_origins(a);
}

static void pack_af(assembler_t *a)
{
    gbi_x86_zero_extend(a, RSI, BYTE, flag_byte(NOT_Z_BYTE));
    gbi_x86_zero_extend(a, R10, BYTE, flag_byte(NOT_C_BYTE));
    gbi_x86_lea(a, DWORD, R10, indexed(R10, RSI, FLAG_Z / FLAG_C, 0));
    gbi_x86_shift(a, X86_SHL, DWORD, reg(R10), lowest_bit(FLAG_C));
    gbi_x86_arithmetic(a, X86_XOR, DWORD, reg(R10), imm(FLAG_Z | FLAG_C));

    /* One multiplication moves both H and N into place. */
    gbi_x86_zero_extend(a, RSI, BYTE, flag_byte(H_AND_N_BYTE));
    gbi_x86_arithmetic(a, X86_AND, DWORD, reg(RSI), imm(LAHF_H | LAHF_N));
    gbi_x86_multiply(a, RSI, FLAG_H / LAHF_H | FLAG_N / LAHF_N);
    gbi_x86_arithmetic(a, X86_AND, DWORD, reg(RSI), imm(FLAG_H | FLAG_N));
    gbi_x86_arithmetic(a, X86_OR, DWORD, reg(R10), reg(RSI));

    gbi_x86_zero_extend(a, RSI, BYTE, reg(HOST_A));
    gbi_x86_shift(a, X86_SHL, DWORD, reg(RSI), 8);
    gbi_x86_arithmetic(a, X86_OR, DWORD, reg(R10), reg(RSI));
}

static void unpack_f(assembler_t *a)
{
    enum { SCALE = FLAG_N / LAHF_N };
    gbi_x86_test(a, BYTE, reg(R10), imm(FLAG_Z));
    gbi_x86_set_if(a, IF_ZERO, flag_byte(NOT_Z_BYTE));
    gbi_x86_test(a, BYTE, reg(R10), imm(FLAG_C));
    gbi_x86_set_if(a, IF_ZERO, flag_byte(NOT_C_BYTE));
    gbi_x86_arithmetic(a, X86_AND, DWORD, reg(R10), imm(FLAG_H | FLAG_N));
    gbi_x86_multiply(a, R10, SCALE * LAHF_H / FLAG_H | SCALE * LAHF_N / FLAG_N);
    gbi_x86_shift(a, X86_SHR, DWORD, reg(R10), lowest_bit(SCALE));
    gbi_x86_move(a, BYTE, flag_byte(H_AND_N_BYTE), reg(R10));
}

/* A bare address in EDI is the exit word for interpreting there. */
static void write_leave(assembler_t *a)
{
    pack_af(a);
    gbi_x86_move(a, QWORD, reg(RSI), IN_CPU(state));
    gbi_x86_move(a, BYTE, IN_STATE(a), reg(HOST_A));
    gbi_x86_move(a, BYTE, IN_STATE(f), reg(R10));
    gbi_x86_move(a, WORD, IN_STATE(bc), reg(HOST_BC));
    gbi_x86_move(a, WORD, IN_STATE(de), reg(HOST_DE));
    gbi_x86_move(a, WORD, IN_STATE(hl), reg(HOST_HL));
    gbi_x86_move(a, WORD, IN_STATE(sp), reg(HOST_SP));
    gbi_x86_move(a, WORD, IN_STATE(pc), reg(RDI));

    gbi_x86_move(a, DWORD, reg(RAX), reg(RDI));
    gbi_x86_shift(a, X86_SHR, DWORD, reg(RAX), 16);
    gbi_x86_zero_extend(a, RSI, BYTE, reg(RAX));
    gbi_x86_arithmetic(a, X86_ADD, QWORD, reg(HOST_LEFT), reg(RSI));
    gbi_x86_move(a, QWORD, IN_NATIVE(left), reg(HOST_LEFT));
    gbi_x86_shift(a, X86_SHR, DWORD, reg(RAX), 8);
    for (size_t i = COUNT_OF(kept_for_caller); i--;) gbi_x86_pop(a, kept_for_caller[i]);
    gbi_x86_return(a);
}

static void write_enter(assembler_t *a)
{
    for (size_t i = 0; i < COUNT_OF(kept_for_caller); i++) gbi_x86_push(a, kept_for_caller[i]);
    gbi_x86_move(a, QWORD, reg(HOST_NATIVE), reg(RDI));
    gbi_x86_move(a, QWORD, reg(RDI), reg(RSI));
    gbi_x86_move(a, QWORD, reg(HOST_CPU), IN_NATIVE(cpu));
    gbi_x86_lea(a, QWORD, HOST_CPU, mem(HOST_CPU, offsetof(cpu_t, pages.write)));
    load_wram_origins(a);
    gbi_x86_move(a, QWORD, reg(HOST_MARKS), IN_CPU(watcher.marks));
    gbi_x86_move(a, QWORD, reg(HOST_HRAM), IN_CPU(hram));
    gbi_x86_arithmetic(a, X86_SUB, QWORD, reg(HOST_HRAM), imm(HRAM_START));
    gbi_x86_move(a, QWORD, reg(HOST_LEFT), IN_NATIVE(left));

    gbi_x86_move(a, QWORD, reg(RSI), IN_CPU(state));
    gbi_x86_zero_extend(a, HOST_A, BYTE, IN_STATE(a));
    gbi_x86_zero_extend(a, R10, BYTE, IN_STATE(f));
    gbi_x86_zero_extend(a, HOST_BC, WORD, IN_STATE(bc));
    gbi_x86_zero_extend(a, HOST_DE, WORD, IN_STATE(de));
    gbi_x86_zero_extend(a, HOST_HL, WORD, IN_STATE(hl));
    gbi_x86_zero_extend(a, HOST_SP, WORD, IN_STATE(sp));
    unpack_f(a);
    gbi_x86_jump_indirectly(a, reg(RDI));
}

static void save_site(assembler_t *a)
{
    gbi_x86_move(a, DWORD, IN_NATIVE(site), reg(HOST_SITE));
}

/* A routine that is not bare does this before it sets the arguments. */
static void begin_call(assembler_t *a)
{
    gbi_x86_save_registers(a);
    gbi_x86_push(a, RAX);
}

/* Leaves the result in ESI. */
static void finish_call(assembler_t *a, x86_operand_t function)
{
    gbi_x86_call_indirectly(a, function);
    gbi_x86_pop(a, RSI);
    gbi_x86_restore_registers(a, RSI);
}

static x86_operand_t prepare_native_call(assembler_t *a, native_call_t *function)
{
    gbi_x86_move(a, QWORD, reg(RDX), reg(HOST_NATIVE));
    gbi_x86_move(a, QWORD, reg(RCX), reg(HOST_LEFT));
    gbi_x86_move_address(a, RAX, (uintptr_t)function);
    return reg(RAX);
}

static void call_into_c(assembler_t *a, native_call_t *function)
{
    begin_call(a);
    finish_call(a, prepare_native_call(a, function));
}

/* Takes the countdown at the access in RDI, and leaves the board there. */
static void set_clock_for_bus(assembler_t *a)
{
    gbi_x86_move(a, QWORD, reg(RAX), IN_CPU(countdown_end));
    gbi_x86_arithmetic(a, X86_SUB, QWORD, reg(RAX), reg(RDI));
    gbi_x86_move(a, QWORD, reg(RDI), IN_CPU(clock));
    gbi_x86_move(a, QWORD, mem(RDI, offsetof(machine_clock_t, now)), reg(RAX));
    gbi_x86_move(a, QWORD, reg(RDI), IN_CPU(bus.board));
}

/* Sets the clock and the arguments for a function of cpu_bus_t, as cpu/access.h does. Its address counts from
 * `first_address`. */
static void prepare_bus_call(assembler_t *a, bool writes, int first_address)
{
    if (writes) gbi_x86_move(a, DWORD, reg(RDX), reg(RSI));
    gbi_x86_lea(a, DWORD, RSI, mem(RDI, -first_address));
    gbi_x86_zero_extend(a, writes ? RCX : RDX, WORD, reg(HOST_SITE));
    gbi_x86_shift(a, X86_SHR, DWORD, reg(HOST_SITE), SITE_CYCLES_SHIFT);
    gbi_x86_lea(a, QWORD, RDI, indexed(HOST_SITE, HOST_LEFT, BYTE, 0));
    set_clock_for_bus(a);
}

static void call_bus(assembler_t *a, bool writes, int first_address, x86_operand_t function)
{
    begin_call(a);
    prepare_bus_call(a, writes, first_address);
    finish_call(a, function);
}

static x86_operand_t register_call(int32_t calls)
{
    return indexed(HOST_CPU, RSI, QWORD, calls);
}

/* Jumps if the address is within a stretch, or for IF_ABOVE if it is not. */
static link_t *jump_by_address(assembler_t *a, x86_condition_t condition, int start, int size)
{
    gbi_x86_lea(a, DWORD, R10, mem(RDI, -start));
    gbi_x86_arithmetic(a, X86_CMP, DWORD, reg(R10), imm(size - 1));
    return gbi_x86_jump(a, condition, 0);
}

static link_t *jump_if_in_hram(assembler_t *a, x86_size_t size)
{
    return jump_by_address(a, IF_NOT_ABOVE, HRAM_START, HRAM_SIZE + 1 - (int)size);
}

/* Jumps if all of a word is in one mapped page, with that page's origin in R10. */
static link_t *jump_if_word_is_paged(assembler_t *a, int32_t pages)
{
    gbi_x86_lea(a, DWORD, R10, mem(RDI, 1));
    gbi_x86_test(a, DWORD, reg(R10), imm(BUS_PAGE_SIZE - 1));
    link_t *crosses = gbi_x86_jump(a, IF_ZERO, 0);
    gbi_x86_shift(a, X86_SHR, DWORD, reg(R10), BUS_PAGE_BITS);
    gbi_x86_move(a, QWORD, reg(R10), indexed(HOST_CPU, R10, QWORD, pages));
    gbi_x86_test(a, QWORD, reg(R10), reg(R10));
    link_t *is_paged = gbi_x86_jump(a, IF_NOT_ZERO, 0);
    gbi_x86_land(a, crosses);
    return is_paged;
}

static void return_bytes_from_call(assembler_t *a)
{
    gbi_x86_move(a, WORD, IN_NATIVE(bytes), reg(RSI));
    gbi_x86_lea(a, QWORD, RSI, IN_NATIVE(bytes));
    gbi_x86_return(a);
}

static void return_bytes_from(assembler_t *a, link_t *jump, x86_register_t origin)
{
    gbi_x86_land(a, jump);
    gbi_x86_lea(a, QWORD, RSI, indexed(origin, RDI, BYTE, 0));
    gbi_x86_return(a);
}

static void write_readers(assembler_t *a, uint32_t *routines)
{
    routines[ROUTINE_READ_WHILE_MAPPED] = here(a);
    link_t *is_no_register = jump_by_address(a, IF_ABOVE, IO_START, REGISTER_COUNT);
    call_bus(a, false, IO_START, register_call(CPU_OFFSET(bus.read_register)));
    return_bytes_from_call(a);

    routines[ROUTINE_READ] = here(a);
    gbi_x86_land(a, is_no_register);
    link_t *in_hram = jump_if_in_hram(a, BYTE);
    call_bus(a, false, 0, IN_CPU(bus.read));
    return_bytes_from_call(a);
    return_bytes_from(a, in_hram, HOST_HRAM);

    routines[ROUTINE_POP] = here(a);
    in_hram = jump_if_in_hram(a, WORD);
    link_t *is_paged = jump_if_word_is_paged(a, CPU_OFFSET(pages.read));
    save_site(a);
    call_into_c(a, gbi_native_pop);
    return_bytes_from_call(a);
    return_bytes_from(a, in_hram, HOST_HRAM);
    return_bytes_from(a, is_paged, R10);
}

static void return_verdict_of(assembler_t *a, native_call_t *function)
{
    call_into_c(a, function);
    gbi_x86_move(a, QWORD, reg(HOST_LEFT), IN_NATIVE(left));
    gbi_x86_move(a, DWORD, reg(RDI), reg(RSI));
    gbi_x86_test(a, DWORD, reg(RDI), reg(RDI));
    gbi_x86_return(a);
}

static void store_and_return(assembler_t *a, link_t *jump, x86_size_t size, x86_register_t origin)
{
    gbi_x86_land(a, jump);
    gbi_x86_arithmetic(a, X86_ADD, QWORD, reg(RDI), reg(origin));
    gbi_x86_move(a, DWORD, reg(R10), reg(RSI));
    gbi_x86_move(a, size, mem(RDI, 0), reg(R10));
    gbi_x86_arithmetic(a, X86_XOR, DWORD, reg(RDI), reg(RDI));
    gbi_x86_return(a);
}

static void write_writers(assembler_t *a, uint32_t *routines)
{
    routines[ROUTINE_WRITE] = here(a);
    link_t *in_hram = jump_if_in_hram(a, BYTE);
    save_site(a);
    call_bus(a, true, 0, IN_CPU(bus.write));
    gbi_x86_arithmetic(a, X86_CMP, BYTE, IN_CPU(is_disturbed), imm(0));
    link_t *is_calm = gbi_x86_jump(a, IF_ZERO, 0);
    routines[ROUTINE_AFTER_WRITE] = here(a);
    return_verdict_of(a, gbi_native_after_write);
    gbi_x86_land(a, is_calm);
    gbi_x86_return(a);
    store_and_return(a, in_hram, BYTE, HOST_HRAM);

    routines[ROUTINE_PUSH] = here(a);
    in_hram = jump_if_in_hram(a, WORD);
    link_t *is_paged = jump_if_word_is_paged(a, CPU_OFFSET(pages.write));
    save_site(a);
    return_verdict_of(a, gbi_native_push);
    store_and_return(a, in_hram, WORD, HOST_HRAM);
    store_and_return(a, is_paged, WORD, R10);
}

static void write_bare_routines(assembler_t *a, uint32_t *routines)
{
    routines[BARE_LOAD_A] = here(a);
    set_clock_for_bus(a);
    gbi_x86_jump_indirectly(a, register_call(CPU_OFFSET(bus.read_register)));

    routines[BARE_WRITE_WHILE_MAPPED] = here(a);
    link_t *is_register = jump_by_address(a, IF_NOT_ABOVE, IO_START, REGISTER_COUNT);
    save_site(a);
    link_t *in_hram = jump_if_in_hram(a, BYTE);
    prepare_bus_call(a, true, 0);
    gbi_x86_jump_indirectly(a, IN_CPU(bus.write));
    store_and_return(a, in_hram, BYTE, HOST_HRAM);

    routines[BARE_WRITE_REGISTER] = here(a);
    gbi_x86_land(a, is_register);
    save_site(a);
    prepare_bus_call(a, true, IO_START);
    gbi_x86_jump_indirectly(a, register_call(CPU_OFFSET(bus.write_register)));

    routines[BARE_WAIT] = here(a);
    save_site(a);
    gbi_x86_jump_indirectly(a, prepare_native_call(a, gbi_native_wait));
}

bool gbi_back_end_write_routines(code_t *code, room_t *room)
{
    assembler_t *a = gbi_x86_begin(code->base, room);
    uint32_t *routines = code->routines;
    routines[ROUTINE_LEAVE] = here(a);
    write_leave(a);
    const uint8_t *enter = code->base + here(a);
    memcpy(&code->enter, &enter, sizeof enter); /* ISO C has no cast from data to a function */
    write_enter(a);

    routines[ROUTINE_PACK_AF] = here(a);
    pack_af(a);
    gbi_x86_return(a);
    routines[ROUTINE_UNPACK_AF] = here(a);
    gbi_x86_move(a, DWORD, reg(HOST_A), reg(R10));
    gbi_x86_shift(a, X86_SHR, DWORD, reg(HOST_A), 8);
    unpack_f(a);
    gbi_x86_return(a);

    routines[ROUTINE_NEWER] = here(a);
    gbi_x86_jump(a, IF_ZERO, routines[ROUTINE_LEAVE]);
    gbi_x86_arithmetic(a, X86_ADD, QWORD, reg(RSI), IN_NATIVE(code));
    gbi_x86_jump_indirectly(a, reg(RSI));

    write_readers(a, routines);
    write_writers(a, routines);
    routines[ROUTINE_STEP] = here(a);
    save_site(a);
    call_into_c(a, gbi_native_step);
    gbi_x86_return(a);
    write_bare_routines(a, routines);
    return gbi_x86_finish(a, room, NULL);
}
