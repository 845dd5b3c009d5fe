#include "translate/traits.h"

#include "cpu/cpu.h"

enum { ALL_FLAGS = FLAG_Z | FLAG_N | FLAG_H | FLAG_C };

static unsigned flags_set_by(instruction_t instruction)
{
    operation_t operation = instruction.operation;
    switch (operation) {
    case OP_INC:
    case OP_DEC:
    case OP_BIT: return FLAG_Z | FLAG_N | FLAG_H;
    case OP_ADD16:
    case OP_SCF:
    case OP_CCF: return FLAG_N | FLAG_H | FLAG_C;
    case OP_CPL: return FLAG_N | FLAG_H;
    case OP_ADD_SP: return ALL_FLAGS;
    case OP_POP: return instruction.target == ARG_AF ? ALL_FLAGS : 0;
    default: return operation >= OP_ADD && operation <= OP_SRL ? ALL_FLAGS : 0;
    }
}

/* Branches need no case, since every flag is kept at the end of a block. */
static unsigned flags_read_by(instruction_t instruction)
{
    switch (instruction.operation) {
    case OP_PUSH: return instruction.source == ARG_AF ? ALL_FLAGS : 0;
    case OP_ADC:
    case OP_SBC:
    case OP_RLA:
    case OP_RRA:
    case OP_RL:
    case OP_RR:
    case OP_CCF: return FLAG_C;
    default: return 0;
    }
}

static bool pops(operation_t operation)
{
    return operation == OP_POP || operation == OP_RET || operation == OP_RETI;
}

static unsigned guards_met_by(instruction_t instruction)
{
    operation_t operation = instruction.operation;
    if (pushes(operation)) return GUARD_WRITES;
    if (pops(operation)) return GUARD_READS;
    if (!has_operand_in_memory(instruction)) return 0;
    if (!writes_its_target(instruction)) return GUARD_READS;
    return operation == OP_LD ? GUARD_WRITES : GUARD_READS | GUARD_WRITES;
}

static slot_t slot_of(operand_t pair)
{
    return pair >= ARG_BC && pair <= ARG_SP ? (slot_t)(pair - ARG_BC) : SLOT_UNUSED;
}

static sum_t address_of(instruction_t instruction)
{
    operation_t operation = instruction.operation;
    if (operation == OP_INC16 || operation == OP_DEC16) return (sum_t){.slot = slot_of(instruction.target)};
    if (pushes(operation)) return (sum_t){.slot = SLOT_SP, .amount = -2};
    if (pops(operation) || operation == OP_ADD_SP) return (sum_t){.slot = SLOT_SP};
    operand_t operand = operand_in_memory(instruction);
    if (operand == ARG_NONE || operand == ARG_AT_C) return (sum_t){.slot = SLOT_UNKNOWN};
    if (operand == ARG_AT_A16) return (sum_t){.slot = SLOT_ZERO, .adds_value = true};
    if (operand == ARG_AT_A8) return (sum_t){.slot = SLOT_ZERO, .adds_value = true, .amount = IO_START - ADDRESS_COUNT};
    return (sum_t){.slot = slot_of(pair_of(operand))};
}

static slot_t result_slot_of(instruction_t instruction)
{
    if (hl_step_of(instruction)) return SLOT_HL;
    if (instruction.operation == OP_BIT) return SLOT_UNUSED;
    return slot_of(instruction.target <= ARG_L ? pair_of(instruction.target) : instruction.target);
}

static sum_t result_of(instruction_t instruction)
{
    switch (instruction.operation) {
    case OP_INC16: return (sum_t){.slot = slot_of(instruction.target), .amount = 1};
    case OP_DEC16: return (sum_t){.slot = slot_of(instruction.target), .amount = -1};
    case OP_ADD_SP: return (sum_t){.slot = SLOT_SP, .adds_value = true};
    case OP_LD16: return (sum_t){.slot = instruction.target == ARG_SP ? SLOT_UNKNOWN : SLOT_ZERO, .adds_value = true};
    default:
        return (sum_t){.slot = hl_step_of(instruction) ? SLOT_HL : SLOT_UNKNOWN,
                       .amount = (int16_t)hl_step_of(instruction)};
    }
}

static bool names_hl(operand_t operand)
{
    return operand == ARG_H || operand == ARG_L || operand == ARG_HL;
}

static bool reads_hl(instruction_t instruction)
{
    if (instruction.target == ARG_HL) return instruction.operation != OP_POP && instruction.operation != OP_ADD_SP;
    return names_hl(instruction.target) || names_hl(instruction.source);
}

static bool leads_to_next(instruction_t instruction)
{
    operation_t operation = instruction.operation;
    if (operation == OP_ILLEGAL || operation == OP_STOP) return false;
    return !is_branch(operation) || is_conditional(instruction) || operation == OP_CALL || operation == OP_RST;
}

/* The rest are rare, and left to the interpreter. */
static bool is_translated(operation_t operation)
{
    return operation != OP_DAA && operation != OP_STORE_SP && operation != OP_STOP && operation != OP_ILLEGAL;
}

static traits_t traits_of(instruction_t instruction, bool is_prefixed)
{
    operation_t operation = instruction.operation;
    operand_t source = instruction.source;
    int sp_step = pushes(operation) ? -2 : pops(operation) ? 2 : 0;
    return (traits_t){
        .instruction = instruction,
        .value_mask = is_prefixed ? 0 : (1 << 8 * (instruction.length - 1)) - 1,
        .value_sign = source == ARG_E8 ? 0x80 : 0,
        .cycles = m_cycles_if_taken(instruction) * M_CYCLE,
        .flags_set = flags_set_by(instruction),
        .flags_read = flags_read_by(instruction),
        .guards = guards_met_by(instruction),
        .access_size = sp_step ? 2 : has_operand_in_memory(instruction),
        .is_translated = is_translated(operation),
        .ends_block = is_branch(operation) || operation == OP_HALT || !is_translated(operation),
        .has_fixed_destination = is_branch(operation) && source != ARG_NONE && source != ARG_HL,
        .leads_to_next = leads_to_next(instruction),
        .reads_hl = reads_hl(instruction),
        .replaces_hl = instruction.target == ARG_HL,
        .loads_sp = operation == OP_LD16 && instruction.target == ARG_SP,
        .sp_step = (int8_t)sp_step,
        .result_slot = result_slot_of(instruction),
        .result = result_of(instruction),
        .address = address_of(instruction),
    };
}

void gbi_traits_derive(traits_t table[TRAITS_COUNT])
{
    for (unsigned opcode = 0; opcode < FIRST_PREFIXED; opcode++) {
        const uint8_t plain[LONGEST_INSTRUCTION] = {opcode}, prefixed[LONGEST_INSTRUCTION] = {PREFIX_OPCODE, opcode};
        table[opcode] = traits_of(gbi_decode_instruction(plain), false);
        table[FIRST_PREFIXED + opcode] = traits_of(gbi_decode_instruction(prefixed), true);
    }
}
