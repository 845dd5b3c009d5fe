/* Threads that share out the items of one job at a time. The caller is one of them. */
#ifndef GBI_BATCH_POOL_H
#define GBI_BATCH_POOL_H

#include <stddef.h>
#include <stdint.h>

typedef struct pool pool_t;

/* `thread` is below the number given to gbi_pool_create, and no two calls that overlap have the same. */
typedef void (*pool_work_t)(void *job, size_t item, uint32_t thread);

/* Starts as many of the threads as it can. NULL if memory is short. */
pool_t *gbi_pool_create(uint32_t threads);
void gbi_pool_destroy(pool_t *pool);
uint32_t gbi_pool_threads(const pool_t *pool);
/* Returns when every item is done. */
void gbi_pool_run(pool_t *pool, pool_work_t work, void *job, size_t items);

#endif
