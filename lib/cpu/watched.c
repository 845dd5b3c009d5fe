/* The interpreter once more, for hooks that watch memory, so that the usual one need not look for them. */
#define WATCHED 1
#define INTERPRET gbi_cpu_interpret_watched
#ifndef GB_PLAIN_DISPATCH
#define GB_PLAIN_DISPATCH /* it is smaller, and only one instruction runs in a call */
#endif
#include "cpu/interpreter.c" /* NOLINT(bugprone-suspicious-include) */
