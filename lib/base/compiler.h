/* Hints that some compilers take and all can do without. */
#ifndef GBI_BASE_COMPILER_H
#define GBI_BASE_COMPILER_H

#include <stdint.h>

/* With everything inlined, the interpreter takes minutes to compile under sanitizers, which set GB_NO_HINTS, and half a
 * minute with no optimiser. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(GB_NO_HINTS)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define USUALLY(number, usual) __builtin_expect(number, usual)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define PRAGMA(text) _Pragma(#text)
#define UNROLL(times) PRAGMA(GCC unroll times)
#if defined(__MINGW32__) && !defined(__clang__) /* where "printf" means a dialect from before C99 */
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#endif
#else
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#define USUALLY(number, usual) (number)
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define UNROLL(times)
#define PRINTF_LIKE(text, first)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* The number of the lowest bit that is set. There must be one. */
static inline int lowest_bit(uint64_t bits)
{
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int bit = 0;
    while (!(bits >> bit & 1)) bit++;
    return bit;
#endif
}

#endif
