#include "translate/region.h"

#include "base/compiler.h"

typedef struct {
    uint64_t words[BANK_SIZE / 64];
} offset_set_t;

/* Everything in it counts from the start of the bank. */
typedef struct {
    const bank_t *bank;
    offset_set_t visited, block_starts;
    int visits;
    int queued, taken;
    uint16_t queue[2 * MOST_STEPS + 1];
} search_t;

static bool contains(const offset_set_t *set, unsigned offset)
{
    return set->words[offset / 64] >> offset % 64 & 1;
}

static void insert(offset_set_t *set, unsigned offset)
{
    set->words[offset / 64] |= (uint64_t)1 << offset % 64;
}

static uint16_t checksum_of(const uint8_t *bytes, size_t size)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < size; i++) sum = sum * 263 + bytes[i] + 1;
    return sum;
}

static unsigned table_index(const bank_t *bank, unsigned offset)
{
    return (bank->start + offset) % BANK_SIZE;
}

static bool is_worth_another_version(const bank_t *bank, unsigned offset)
{
    if (!bank->fingerprints) return bank->replaces_frames;
    fingerprint_t known = bank->fingerprints[table_index(bank, offset)];
    return known.versions < MOST_VERSIONS &&
           (bank->replaces_frames || known.checksum != checksum_of(bank->bytes + offset, known.size));
}

static uint32_t entry_at(const bank_t *bank, unsigned offset)
{
    if (offset >= bank->size) return NO_ENTRY;
    return atomic_load_explicit(&bank->table->entries[table_index(bank, offset)], memory_order_relaxed);
}

static ALWAYS_INLINE bool is_new(const bank_t *bank, unsigned offset)
{
    return offset < bank->size && (entry_at(bank, offset) == NO_ENTRY || is_worth_another_version(bank, offset));
}

/* An instruction that reaches into the next bank is left to the interpreter, as an illegal one is. */
static ALWAYS_INLINE const traits_t *traits_at(const bank_t *bank, unsigned offset)
{
    const traits_t *traits = &bank->traits[bank->bytes[offset]];
    if (UNLIKELY(offset + traits->instruction.length > bank->size)) return &bank->traits[ILLEGAL_OPCODE];
    return bank->bytes[offset] == PREFIX_OPCODE ? &bank->traits[FIRST_PREFIXED + bank->bytes[offset + 1]] : traits;
}

/* Sets only what gbi_block_analyse does not. */
static ALWAYS_INLINE void read_step(block_step_t *step, const bank_t *bank, unsigned offset)
{
    const traits_t *traits = traits_at(bank, offset);
    const uint8_t *bytes = bank->bytes + offset;
    unsigned last = traits->instruction.length - 1;
    step->traits = traits;
    step->instruction = traits->instruction;
    step->instruction.value |= (bytes[last] << 8 | bytes[last > 0]) & traits->value_mask;
    step->pc = bank->start + offset;
}

static bool may_write_to(const bank_t *bank, instruction_t instruction)
{
    if (!writes_its_target(instruction)) return instruction.operation == OP_PUSH;
    if (instruction.target != ARG_AT_A8 && instruction.target != ARG_AT_A16) return true;
    unsigned address = instruction.target == ARG_AT_A8 ? IO_START | instruction.value : instruction.value;
    return area_of(address) == NO_AREA || area_of(address) == area_of(bank->start) || area_of(bank->start) == NO_AREA;
}

/* In RAM, a write may change the instructions after it. */
static ALWAYS_INLINE bool ends_block(const bank_t *bank, const block_step_t *step)
{
    return step->traits->ends_block || (bank->fingerprints && may_write_to(bank, step->instruction));
}

static void enqueue(search_t *search, unsigned offset)
{
    if (!is_new(search->bank, offset) || contains(&search->block_starts, offset)) return;
    insert(&search->block_starts, offset);
    search->queue[search->queued++] = offset;
}

/* Visits the instructions up to the end of a block, and queues the blocks that may come next. */
static void visit_block(search_t *search, unsigned offset)
{
    const bank_t *bank = search->bank;
    for (int m_cycles = 0; m_cycles < LONG_BLOCK_M_CYCLES;) {
        if (!is_new(bank, offset) || contains(&search->visited, offset)) break;
        block_step_t step;
        read_step(&step, bank, offset);
        insert(&search->visited, offset);
        search->visits++;
        if (UNLIKELY(!step.traits->is_translated)) insert(&search->block_starts, offset);
        offset += step.instruction.length;
        m_cycles += step.instruction.m_cycles;
        if (!ends_block(bank, &step)) continue;
        if (step.traits->has_fixed_destination) enqueue(search, (unsigned)destination_of(&step) - bank->start);
        if (!step.traits->leads_to_next) return;
        break;
    }
    enqueue(search, offset);
}

static void find_idle_loop(block_t *block, const bank_t *bank, const block_step_t *jump)
{
    if (jump->instruction.operation != OP_JR && jump->instruction.operation != OP_JP) return;
    unsigned start = block->taken.pc;
    block->closes_idle_loop =
        start >= bank->start && jump->pc - start <= LONGEST_IDLE_LOOP &&
        gbi_idle_loop_describe(&block->idle_loop, bank->bytes + (start - bank->start), jump->pc - start);
}

/* A block goes over visited instructions only, and no two blocks share one. */
static void read_block(block_t *block, const search_t *search, unsigned offset)
{
    const bank_t *bank = search->bank;
    do {
        block_step_t *step = &block->steps[block->step_count];
        read_step(step, bank, offset);
        if (UNLIKELY(!step->traits->is_translated)) break;
        block->step_count++;
        offset += step->instruction.length;
        if (!ends_block(bank, step)) continue;
        if (step->traits->has_fixed_destination) {
            block->taken.pc = destination_of(step);
            find_idle_loop(block, bank, step);
        }
        break;
    } while (offset < bank->size && contains(&search->visited, offset) && !contains(&search->block_starts, offset));
    block->next.pc = bank->start + offset;
}

static void note_bytes_in_ram(block_t *block, const bank_t *bank)
{
    unsigned offset = block->pc - bank->start, size = block->step_count ? block->next.pc - block->pc : 1;
    fingerprint_t *known = &bank->fingerprints[table_index(bank, offset)];
    *known = (fingerprint_t){checksum_of(bank->bytes + offset, size), size, MIN(known->versions + 1, MOST_VERSIONS)};
    block->is_last_version = known->versions == MOST_VERSIONS;
    block->checked_start = block->closes_idle_loop ? MIN(block->pc, block->taken.pc) : block->pc;
    block->checked_size = block->pc + size - block->checked_start;
    block->checked_bytes = bank->bytes + (block->checked_start - bank->start);
}

static void read_blocks(region_t *region, const search_t *search)
{
    block_step_t *steps = region->steps;
    region->block_count = 0;
    for (unsigned word = 0; word < COUNT_OF(search->visited.words); word++) {
        for (uint64_t bits = search->visited.words[word] & search->block_starts.words[word]; bits; bits &= bits - 1) {
            unsigned offset = word * 64 + lowest_bit(bits);
            block_t *block = &region->blocks[region->block_count++];
            *block = (block_t){.pc = search->bank->start + offset, .steps = steps};
            read_block(block, search, offset);
            if (search->bank->fingerprints) note_bytes_in_ram(block, search->bank);
            gbi_block_analyse(block, region->guards, search->bank->stack);
            steps += block->step_count;
        }
    }
}

static void resolve(successor_t *successor, const region_t *region, const bank_t *bank)
{
    int found = 0;
    for (int count = region->block_count; count > 1; count -= count / 2)
        found += count / 2 * (region->blocks[found + count / 2].pc <= successor->pc);
    successor->block = (int16_t)(region->blocks[found].pc == successor->pc ? found : NO_BLOCK);
    successor->entry = entry_at(bank, (unsigned)successor->pc - bank->start);
}

void gbi_region_find(region_t *region, const bank_t *bank, const uint16_t *seeds, size_t seed_count)
{
    /* Breadth first, so that what is left out is far from the hot address. */
    search_t search = {.bank = bank};
    for (size_t i = 0; i < seed_count && search.visits < REGION_STEPS; i++) {
        enqueue(&search, (unsigned)seeds[i] - bank->start);
        while (search.taken < search.queued && search.visits < REGION_STEPS)
            visit_block(&search, search.queue[search.taken++]);
    }

    region->guards = bank->guards;
    region->stack_area = bank->stack.area;
    read_blocks(region, &search);
    for (int i = 0; i < region->block_count; i++) {
        resolve(&region->blocks[i].taken, region, bank);
        resolve(&region->blocks[i].next, region, bank);
    }
}
