/* Works out how many iterations of an idle loop change nothing but the time and its counter. */
#include "base/compiler.h"
#include "cpu/access.h"

static uint16_t *pair_in(cpu_state_t *state, operand_t pair)
{
    return pair == ARG_BC ? &state->bc : pair == ARG_DE ? &state->de : &state->hl;
}

static uint8_t register_in(cpu_state_t *state, operand_t operand)
{
    return operand == ARG_A ? state->a
                            : (uint8_t)(*pair_in(state, pair_of(operand)) >> (is_high_half(operand) ? 8 : 0));
}

static unsigned polled_address(const idle_loop_t *loop, cpu_state_t *state)
{
    switch (loop->polled) {
    case ARG_AT_A8: return IO_START | loop->address;
    case ARG_AT_A16: return loop->address;
    case ARG_AT_C: return IO_START | (uint8_t)state->bc;
    default: return *pair_in(state, pair_of(loop->polled));
    }
}

/* Whether an iteration that reads this byte jumps back. */
static ALWAYS_INLINE bool goes_on(const idle_loop_t *loop, cpu_state_t *state, uint8_t byte)
{
    uint8_t a = loop->loads_a ? byte : state->a;
    bool zero = state->f & FLAG_Z, carry = state->f & FLAG_C;
    for (int i = 0; i < loop->test_count; i++) {
        loop_test_t test = loop->tests[i];
        if (test.operation == OP_BIT) {
            zero = !((test.operand == ARG_A ? a : byte) & test.value);
            continue;
        }
        unsigned operand = test.operand == ARG_N8      ? test.value
                           : test.operand == ARG_AT_HL ? byte
                                                       : register_in(state, test.operand);
        unsigned result = test.operation == OP_AND   ? a & operand
                          : test.operation == OP_OR  ? a | operand
                          : test.operation == OP_XOR ? a ^ operand
                          : test.operation == OP_ADD ? a + operand
                                                     : a - operand;
        zero = !(uint8_t)result;
        carry = result > 0xFF;
        if (test.operation != OP_CP) a = (uint8_t)result;
    }
    switch (loop->condition) {
    case ARG_IF_NZ: return !zero;
    case ARG_IF_Z: return zero;
    case ARG_IF_NC: return !carry;
    case ARG_IF_C: return carry;
    default: return true;
    }
}

/* These return cycles: those of whole iterations, each of which starts within `room`. */
static cycles_t whole_iterations(const idle_loop_t *loop, cycles_t room)
{
    return (cycles_t)((uint32_t)(room + loop->cycles - 1) / loop->cycles) * loop->cycles;
}

static cycles_t skip_polls(cpu_t *cpu, const idle_loop_t *loop, cycles_t room)
{
    if (loop->polled == ARG_NONE) return goes_on(loop, cpu->state, 0) ? whole_iterations(loop, room) : 0;
    unsigned address = polled_address(loop, cpu->state);
    if (!can_be_polled(cpu, address) || is_marked(&cpu->watcher, GB_HOOK_READ, address)) return 0;
    cycles_t first_read = cpu->clock->now + loop->read_offset, skipped = 0;
    while (skipped < room) {
        cpu->clock->now = first_read + skipped;
        if (!goes_on(loop, cpu->state, read_now(cpu, address, address))) break;
        cycles_t steady = cpu->bus.steady_until(cpu->bus.board, address) - cpu->clock->now;
        skipped += whole_iterations(loop, MAX(MIN(steady, room - skipped), 1));
    }
    return skipped;
}

/* The iteration that takes the counter to 0 runs for real. */
static cycles_t skip_counts(cpu_t *cpu, const idle_loop_t *loop, cycles_t room)
{
    cpu_state_t *state = cpu->state;
    operand_t counter = loop->counter;
    bool is_pair = counter > ARG_A;
    int count = is_pair ? *pair_in(state, counter) : register_in(state, counter);
    if (count == 0 || (cpu->has_oam_bug && count >= OAM_START)) return 0; /* a pair has yet to pass through OAM */
    int skipped = count - 1;
    if ((cycles_t)skipped * loop->cycles > room) skipped = (int)(whole_iterations(loop, room) / loop->cycles);
    if (counter == ARG_A)
        state->a -= skipped;
    else
        *pair_in(state, is_pair ? counter : pair_of(counter)) -= skipped << (is_high_half(counter) ? 8 : 0);
    return (cycles_t)skipped * loop->cycles;
}

cycles_t gbi_idle_loop_skip(cpu_t *cpu, const idle_loop_t *loop, cycles_t budget)
{
    /* The last iteration that is skipped, and the real one after it, must both end within the budget. */
    cycles_t room = budget - 2 * (cycles_t)loop->cycles + 1;
    if (room <= 0) return 0;
    const cpu_watcher_t *watcher = &cpu->watcher;
    if (watcher->kinds && bytes_to_breakpoint(watcher, cpu->state->pc) < loop->length) return 0;
    return loop->counter == ARG_NONE ? skip_polls(cpu, loop, room) : skip_counts(cpu, loop, room);
}
