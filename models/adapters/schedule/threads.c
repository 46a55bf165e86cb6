/* Stands in for each call of the C library that blocks a thread or reads a clock. */
#define _GNU_SOURCE
#include "scheduler.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define BILLION INT64_C(1000000000)

/* The C library's own function. */
#define REAL(name)                                                                                                     \
    ({                                                                                                                 \
        static __typeof__(name) *real;                                                                                 \
        real = real != NULL ? real : (__typeof__(name) *)dlsym(RTLD_NEXT, #name);                                      \
    })

/* ---- Time. Every clock shows the same. ---- */

static int64_t nanoseconds(const struct timespec *time) {
    return time->tv_sec >= NEVER / BILLION - 1 ? NEVER : time->tv_sec * BILLION + time->tv_nsec;
}

static int sleep_for(int64_t duration, const void *site) {
    int64_t now = gcref_now();
    gcref_block(NULL, duration > NEVER - now ? NEVER : now + duration, "a sleep", site);
    return 0;
}

int clock_gettime(clockid_t clock, struct timespec *time) {
    int64_t now = gcref_now();
    *time = (struct timespec){now / BILLION, now % BILLION};
    return 0;
}

int gettimeofday(struct timeval *restrict time, void *restrict zone) {
    int64_t now = gcref_now();
    *time = (struct timeval){now / BILLION, now % BILLION / 1000};
    return 0;
}

time_t time(time_t *result) {
    time_t seconds = gcref_now() / BILLION;
    return result == NULL ? seconds : (*result = seconds);
}

clock_t clock(void) {
    return gcref_now() / (BILLION / CLOCKS_PER_SEC);
}

int nanosleep(const struct timespec *duration, struct timespec *left) {
    return sleep_for(nanoseconds(duration), CALLER);
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
    return sleep_for(nanoseconds(time) - (flags & TIMER_ABSTIME ? gcref_now() : 0), CALLER);
}

int usleep(useconds_t microseconds) {
    return sleep_for(microseconds * INT64_C(1000), CALLER);
}

unsigned sleep(unsigned seconds) {
    return (unsigned)sleep_for(seconds * BILLION, CALLER);
}

int sched_yield(void) {
    gcref_yield();
    return 0;
}

/* ---- Threads ---- */

int pthread_create(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    gcref_task *task = gcref_add_thread(start, argument);
    if (task == NULL) {
        return EAGAIN;
    }
    int error = REAL(pthread_create)(handle, attributes, gcref_run_thread, task);
    gcref_created(task, error == 0 ? handle : NULL);
    gcref_sync_point(CALLER);
    return error;
}

int pthread_join(pthread_t handle, void **result) {
    gcref_sync_point(CALLER);
    gcref_await_end(handle, CALLER);
    return REAL(pthread_join)(handle, result);
}

int pthread_once(pthread_once_t *once, void (*initialise)(void)) {
    enum { NOT_BEGUN, RUNNING, DONE };
    gcref_sync_point(CALLER);
    if (*once == NOT_BEGUN) {
        *once = RUNNING;
        initialise();
        *once = DONE;
        gcref_wake(once, true);
    }
    while (*once == RUNNING) {
        gcref_block(once, NEVER, "pthread_once", CALLER);
    }
    return 0;
}

/*
 * ---- Locks ----
 * The C library's calls that never block keep a lock's state, so each kind behaves as it does there: a plain mutex may
 * be unlocked by another thread, and a recursive one locked twice.
 */

static int try_semaphore(sem_t *semaphore) {
    return REAL(sem_trywait)(semaphore) == 0 ? 0 : errno == EAGAIN ? EBUSY : errno;
}

static int with_errno(int error) {
    return error == 0 ? 0 : (errno = error, -1);
}

/* clang-format off */
#define ACQUIRE(attempt, lock, deadline, site) ({ \
        int error; \
        gcref_sync_point(site); \
        while ((error = attempt(lock)) == EBUSY && gcref_block((const void *)lock, deadline, __func__, site)) {} \
        error == EBUSY ? ETIMEDOUT : error; \
    })
#define LOCK(name, try, type) \
    int name(type *lock) { return ACQUIRE(REAL(try), lock, NEVER, CALLER); } \
    int try(type *lock) { gcref_sync_point(CALLER); return REAL(try)(lock); }
#define TIMED_LOCK(timed, clocked, try, type) \
    int timed(type *lock, const struct timespec *end) { return ACQUIRE(REAL(try), lock, nanoseconds(end), CALLER); } \
    int clocked(type *lock, clockid_t clock, const struct timespec *end) { return ACQUIRE(REAL(try), lock, nanoseconds(end), CALLER); }
#define UNLOCK(name, type) \
    int name(type *lock) { \
        int error = REAL(name)(lock); \
        gcref_wake((const void *)lock, true); \
        gcref_sync_point(CALLER); \
        return error; \
    }

LOCK(pthread_mutex_lock, pthread_mutex_trylock, pthread_mutex_t)
LOCK(pthread_spin_lock, pthread_spin_trylock, pthread_spinlock_t)
LOCK(pthread_rwlock_rdlock, pthread_rwlock_tryrdlock, pthread_rwlock_t)
LOCK(pthread_rwlock_wrlock, pthread_rwlock_trywrlock, pthread_rwlock_t)
TIMED_LOCK(pthread_mutex_timedlock, pthread_mutex_clocklock, pthread_mutex_trylock, pthread_mutex_t)
TIMED_LOCK(pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock, pthread_rwlock_tryrdlock, pthread_rwlock_t)
TIMED_LOCK(pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock, pthread_rwlock_trywrlock, pthread_rwlock_t)
UNLOCK(pthread_mutex_unlock, pthread_mutex_t)
UNLOCK(pthread_spin_unlock, pthread_spinlock_t)
UNLOCK(pthread_rwlock_unlock, pthread_rwlock_t)
UNLOCK(sem_post, sem_t)
/* clang-format on */

int sem_wait(sem_t *semaphore) {
    return with_errno(ACQUIRE(try_semaphore, semaphore, NEVER, CALLER));
}

int sem_timedwait(sem_t *semaphore, const struct timespec *end) {
    return with_errno(ACQUIRE(try_semaphore, semaphore, nanoseconds(end), CALLER));
}

int sem_trywait(sem_t *semaphore) {
    gcref_sync_point(CALLER);
    return REAL(sem_trywait)(semaphore);
}

/* ---- Conditions and barriers ---- */

static int cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, int64_t deadline, const void *site) {
    gcref_sync_point(site);
    REAL(pthread_mutex_unlock)(mutex);
    gcref_wake(mutex, true);
    bool woken = gcref_block(condition, deadline, "pthread_cond_wait", site);
    int failure = ACQUIRE(REAL(pthread_mutex_trylock), mutex, NEVER, site);
    return woken ? failure : ETIMEDOUT;
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
    return cond_wait(condition, mutex, NEVER, CALLER);
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *end) {
    return cond_wait(condition, mutex, nanoseconds(end), CALLER);
}

int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                           const struct timespec *end) {
    return cond_wait(condition, mutex, nanoseconds(end), CALLER);
}

int pthread_cond_signal(pthread_cond_t *condition) {
    gcref_sync_point(CALLER);
    gcref_wake(condition, false);
    return 0;
}

int pthread_cond_broadcast(pthread_cond_t *condition) {
    gcref_sync_point(CALLER);
    gcref_wake(condition, true);
    return 0;
}

/* What a pthread_barrier_t holds here. */
typedef struct __attribute__((may_alias)) {
    unsigned parties, waiting;
} barrier_counts;

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes, unsigned parties) {
    *(barrier_counts *)barrier = (barrier_counts){parties, 0};
    return parties == 0 ? EINVAL : 0;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier) {
    return 0;
}

int pthread_barrier_wait(pthread_barrier_t *barrier) {
    barrier_counts *counts = (barrier_counts *)barrier;
    gcref_sync_point(CALLER);
    if (++counts->waiting < counts->parties) {
        gcref_block(barrier, NEVER, __func__, CALLER);
        return 0;
    }
    counts->waiting = 0;
    gcref_wake(barrier, true);
    return PTHREAD_BARRIER_SERIAL_THREAD;
}
