/* What the libFuzzer targets share. `./dev fuzz` builds and runs them. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <gbcore/gbcore.h>

/* NOLINTBEGIN(readability-identifier-naming): libFuzzer's names */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
/* NOLINTEND(readability-identifier-naming) */

/* A broken promise is a finding, just as a crash is. */
#define REQUIRE(condition) ((condition) ? (void)0 : broken_promise(#condition, ""))
_Noreturn void broken_promise(const char *promise, const char *detail);

/* A console with a program that hammers the hardware, and sound switched on. NULL if the library refuses. */
gb_t *create_console(gb_model_t model, gb_mapper_t mapper);

/* Runs for about `cycles`, and reads everything that a frontend or a debugger would. */
void exercise(gb_t *gb, uint32_t cycles);

/* Whatever state a console has come to, it must load what it saves. */
void require_round_trip(gb_t *gb);

/* Loads a state into the console that it asks for. It must be refused with no effect, or run. */
void try_state(uint32_t flags, const uint8_t *data, size_t size);

/* Reads a file as `gbcore info` does, from a buffer that a sanitizer guards exactly. */
struct format;
void try_format(const struct format *format, const char *name, const uint8_t *data, size_t size);

/* Mutates only the bytes from `start` to `end`, for files that are mostly memory. */
void mutate_within(uint8_t *data, size_t start, size_t end);

/* For the caller to free. */
uint8_t *copy_of(const uint8_t *data, size_t size);

#endif
