/* Everything that a state is made of. A new unit is added to the lists in parts.c, and nowhere else. */
#ifndef GBI_STATE_PARTS_H
#define GBI_STATE_PARTS_H

#include "bytes.h"
#include "machine.h"

enum { MAX_SECTIONS = 20, LARGEST_FIELD = 8192 /* bytes */ };

/* The large memories end machine_t, and every field comes before them. */
#define MACHINE_FIELDS_SIZE offsetof(machine_t, oam)

/* In the order in which BESS lists them. */
typedef enum { MEMORY_WRAM, MEMORY_VRAM, MEMORY_CART_RAM, MEMORY_OAM, MEMORY_HRAM, MEMORY_COUNT } memory_id_t;

typedef struct {
    const char *name;
    size_t offset; /* within gb_t */
    size_t size;
} memory_t;

typedef struct {
    size_t section_count;
    const section_t *sections[MAX_SECTIONS]; /* the clock's comes first */
    memory_t memories[MEMORY_COUNT];
} parts_t;

/* What the console has shown and sounded. It decides nothing, so it is not hashed, but a load brings it back. */
typedef struct {
    const char *name;
    size_t (*capacity)(const gb_t *gb);
    size_t (*save)(const gb_t *gb, uint8_t *bytes);
    void (*load)(gb_t *gb, const uint8_t *bytes, size_t size); /* takes any bytes or none, after gbi_rebuild */
} output_t;

enum { OUTPUT_COUNT = 2 };

extern const output_t gbi_outputs[OUTPUT_COUNT];

parts_t gbi_state_parts(const gb_t *gb);

static inline uint8_t *memory_bytes(gb_t *gb, const memory_t *memory)
{
    return (uint8_t *)gb + memory->offset;
}

static inline size_t field_size(const field_t *field)
{
    return (size_t)field->count * field->width;
}

/* Writes a field's elements, low byte first. */
void gbi_field_encode(const machine_t *machine, const section_t *section, const field_t *field, uint8_t *bytes);
uint64_t gbi_field_get(const machine_t *machine, const section_t *section, const field_t *field, size_t index);
void gbi_field_set(machine_t *machine, const section_t *section, const field_t *field, size_t index, uint64_t value);

#endif
