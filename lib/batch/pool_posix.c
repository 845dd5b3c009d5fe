/* The pool on POSIX threads. Each takes the next item when it is free, since consoles differ widely in cost. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(readability-identifier-naming) */

#include "batch/pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

/* Waking a thread can take milliseconds on a virtual machine, so one that waits first stays awake for about as long. */
enum { YIELDS_BEFORE_SLEEP = 2000 };

typedef struct {
    pthread_cond_t condition;
    atomic_uint count; /* of announcements; read without the lock */
} event_t;

typedef struct {
    pool_t *pool;
    pthread_t thread;
} worker_t;

struct pool {
    pid_t process; /* threads do not survive a fork */
    uint32_t worker_count;

    pthread_mutex_t lock; /* guards the rest */
    event_t job_posted, job_done;
    pool_work_t work;
    void *job;
    size_t items, taken, done;
    bool closing;

    worker_t workers[];
};

/* These three are called with the lock held, and the last two let go of it meanwhile. */
static void announce(event_t *event)
{
    event->count++;
    pthread_cond_broadcast(&event->condition);
}

static void wait_for(pool_t *pool, event_t *event)
{
    unsigned seen = event->count;
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < YIELDS_BEFORE_SLEEP && event->count == seen; i++) sched_yield();
    pthread_mutex_lock(&pool->lock);
    while (event->count == seen) pthread_cond_wait(&event->condition, &pool->lock);
}

static void take_items(pool_t *pool, uint32_t thread)
{
    while (pool->taken < pool->items) {
        size_t item = pool->taken++;
        pthread_mutex_unlock(&pool->lock);
        pool->work(pool->job, item, thread);
        pthread_mutex_lock(&pool->lock);
        if (++pool->done == pool->items) announce(&pool->job_done);
    }
}

static void *serve(void *argument)
{
    worker_t *worker = argument;
    pool_t *pool = worker->pool;
    pthread_mutex_lock(&pool->lock);
    for (;;) {
        take_items(pool, (uint32_t)(worker - pool->workers) + 1);
        if (pool->closing) break;
        wait_for(pool, &pool->job_posted);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* Workers inherit a mask that leaves the program's signals to the program's own threads. */
static void start_workers(pool_t *pool, uint32_t wanted)
{
    static const int faults[] = {SIGBUS, SIGFPE, SIGILL, SIGSEGV};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    for (; pool->worker_count < wanted; pool->worker_count++) {
        worker_t *worker = &pool->workers[pool->worker_count];
        worker->pool = pool;
        if (pthread_create(&worker->thread, NULL, serve, worker) != 0) break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

pool_t *gbi_pool_create(uint32_t threads)
{
    pool_t *pool = malloc(sizeof *pool + (threads - 1) * sizeof(worker_t));
    if (!pool) return NULL;
    *pool = (pool_t){
        .process = getpid(),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .job_posted.condition = PTHREAD_COND_INITIALIZER,
        .job_done.condition = PTHREAD_COND_INITIALIZER,
    };
    start_workers(pool, threads - 1);
    return pool;
}

void gbi_pool_destroy(pool_t *pool)
{
    if (pool && pool->process == getpid()) {
        pthread_mutex_lock(&pool->lock);
        pool->closing = true;
        announce(&pool->job_posted);
        pthread_mutex_unlock(&pool->lock);
        for (uint32_t i = 0; i < pool->worker_count; i++) pthread_join(pool->workers[i].thread, NULL);
        pthread_cond_destroy(&pool->job_done.condition);
        pthread_cond_destroy(&pool->job_posted.condition);
        pthread_mutex_destroy(&pool->lock);
    }
    free(pool);
}

uint32_t gbi_pool_threads(const pool_t *pool)
{
    return pool->worker_count && pool->process == getpid() ? pool->worker_count + 1 : 1;
}

void gbi_pool_run(pool_t *pool, pool_work_t work, void *job, size_t items)
{
    if (items < 2 || gbi_pool_threads(pool) == 1) {
        for (size_t item = 0; item < items; item++) work(job, item, 0);
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->work = work;
    pool->job = job;
    pool->items = items;
    pool->taken = pool->done = 0;
    announce(&pool->job_posted);
    take_items(pool, 0);
    if (pool->done < items) wait_for(pool, &pool->job_done);
    pthread_mutex_unlock(&pool->lock);
}
