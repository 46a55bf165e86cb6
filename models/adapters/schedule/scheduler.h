/* What the parts of the library share. One thread runs at a time, so none of it needs a lock. */
#ifndef GCREF_SCHEDULER_H
#define GCREF_SCHEDULER_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

/* The code that has called the function in which this stands. */
#define CALLER __builtin_return_address(0)

#define NEVER INT64_MAX

/* Places where another thread may be chosen: before a plain access, and before one that synchronises. */
void gcref_plain_point(const void *site);
void gcref_sync_point(const void *site);

/* Notes that some code has run. */
void gcref_cover(const void *site);

/* Lets another thread run, if one can. */
void gcref_yield(void);

/* Waits for gcref_wake on an address. False if the deadline, in virtual nanoseconds, comes first. */
bool gcref_block(const void *address, int64_t deadline, const char *what, const void *site);

/* Wakes every thread that waits on an address, or any one of them. */
void gcref_wake(const void *address, bool all);

/* Virtual time, which moves on each time that it is read. */
int64_t gcref_now(void);

/* The record of a thread that is about to be created, and what that thread must start with. */
typedef struct gcref_task gcref_task;
gcref_task *gcref_add_thread(void *(*start)(void *), void *argument);
void *gcref_run_thread(void *task);

/* Says how the creation went: with this handle, or with none. */
void gcref_created(gcref_task *, const pthread_t *handle);

/* Waits until a thread has ended. */
void gcref_await_end(pthread_t handle, const void *site);

#endif
