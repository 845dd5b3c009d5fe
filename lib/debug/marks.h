/* Turns hooks into the marks that the CPU looks at. */
#ifndef GBI_DEBUG_MARKS_H
#define GBI_DEBUG_MARKS_H

#include "base/allocator.h"
#include "cpu/watcher.h"

/* Host data. It starts as zeros. */
typedef struct {
    cpu_marks_t *for_cpu;     /* a line is marked at its number */
    uint8_t *shared_nearness; /* for the banks that have had no breakpoint of their own */
    size_t bank_count;
} marks_t;

/* Allocates what a hook needs, and says whether it could. */
bool gbi_marks_make_room(marks_t *marks, const allocator_t *allocator, size_t rom_size, const gb_hook_t *hook);
void gbi_marks_free(marks_t *marks, const allocator_t *allocator);

/* Returns the kinds that it has marked. */
uint32_t gbi_marks_add(marks_t *marks, const gb_hook_t *hook);
/* Takes other hooks' marks with it. */
void gbi_marks_remove(marks_t *marks, const gb_hook_t *hook);

#endif
