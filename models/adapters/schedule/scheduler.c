/*
 * Runs a process's threads one at a time, in an order that a seed decides. They are real threads, since coroutines
 * would share their thread-local storage. docs/schedule-control.md says how to use it.
 */
#define _GNU_SOURCE
#include "scheduler.h"

#include <linux/futex.h>
#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MOST_THREADS = 1024, SITE_BITS = 15, DEADLOCK_STATUS = 124 };

/* A timer can keep a deadlocked process alive. It is given up after so many time-outs in a row, and so long. */
enum { MOST_TIME_OUTS = 1000, MOST_IDLE_SECONDS = 600 };

struct gcref_task {
    enum { UNUSED, RUNNABLE, BLOCKED } state;
    uint32_t turn; /* A futex: 1 when it is to run. */
    int64_t priority;
    const void *awaited;
    int64_t deadline;
    bool timed_out;
    const char *what;
    const void *site;
    pthread_t handle;
    void *(*start)(void *);
    void *argument;
    int rounds_of_destructors;
};

/*
 * Note [Preempting by site]: a narrow window is one place in the code, which a long run passes seldom and other places
 * often. So the seed picks some places, and a thread is preempted at one with a chance that falls each time that it is
 * passed. A rare place is then as likely to be tried as a common one, and a long run switches little.
 */
static struct {
    uint64_t salt;
    uint64_t sync_odds, plain_odds; /* One site in so many is picked. */
    uint64_t persistence;           /* After so many passes the chance has halved. */
    bool by_priority;               /* A preempted thread then runs last, as in Burckhardt et al.'s PCT. */
    uint64_t longest_streak;        /* Without a bound, a thread that spins would starve its partner. */
    int64_t tick;                   /* The nanoseconds that each synchronising access takes. */
} strategy = {0, 1, 1, 1, false, 1000, 1000};

static gcref_task tasks[MOST_THREADS] = {{.state = RUNNABLE}};
static _Thread_local gcref_task *self = &tasks[0];
static int task_count = 1;
static int runnable = 1;
static uint64_t random_state, streak;
static int64_t lowest_priority;
static int64_t now = INT64_C(1000000000) * 1000000000, next_deadline = NEVER;
static int64_t time_outs, idle_time;
static uint32_t passes[1 << SITE_BITS], contended_passes[1 << SITE_BITS];
static pthread_key_t ending_key;

/* A thread that has handed over for the last time, and that the C library may still be cleaning up after. */
static pid_t exiting;

/* From the linker. A site is named by its offset from here, which is the same in every run. */
extern const char __executable_start;

/* The mixing function of Steele, Lea and Flood's SplitMix. */
static uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

static uint64_t below(uint64_t bound) {
    return mix(random_state += UINT64_C(0x9E3779B97F4A7C15)) % bound;
}

static uintptr_t offset_of(const void *site) {
    return (uintptr_t)site - (uintptr_t)&__executable_start;
}

static size_t index_of(const void *site) {
    return (size_t)(offset_of(site) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SITE_BITS));
}

/* Addresses go into hash tables and decide orders, so a run replays only if they are the same each time. */
__attribute__((constructor)) static void fix_addresses(int count, char **arguments) {
    int persona = personality(0xffffffff);
    if (count > 0 && !(persona & ADDR_NO_RANDOMIZE) && personality((unsigned long)persona | ADDR_NO_RANDOMIZE) != -1) {
        execv("/proc/self/exe", arguments);
    }
    mallopt(M_ARENA_MAX, 1);
}

void gcref_schedule_start(uint64_t seed) {
    random_state = mix(seed);
    strategy.salt = below(UINT64_MAX);
    strategy.sync_odds = UINT64_C(1) << below(5);
    strategy.plain_odds = below(4) == 0 ? UINT64_MAX : UINT64_C(4) << below(6);
    strategy.persistence = UINT64_C(1) << below(5);
    strategy.by_priority = below(3) != 0;
    strategy.longest_streak = UINT64_C(512) << below(8);
    strategy.tick = INT64_C(100) << below(12);
}

/* Makes the choices from here on the same whatever has come before, so that a race survives the shrinking of that. */
void gcref_schedule_restart(void) {
    static uint64_t restarts;
    random_state = mix(strategy.salt + ++restarts);
    streak = 0;
    memset(contended_passes, 0, sizeof contended_passes);
    for (gcref_task *task = tasks; task < tasks + task_count; task++) {
        task->priority = (int64_t)below(1 << 20);
    }
}

void gcref_schedule_progress(void) {
    time_outs = idle_time = 0;
}

void gcref_cover(const void *site) {
    passes[index_of(site)]++;
}

/* A feature is a site with the order of magnitude of its passes. */
void gcref_schedule_coverage(FILE *out) {
    for (unsigned site = 0; site < 1U << SITE_BITS; site++) {
        if (passes[site] != 0) {
            fprintf(out, "%u ", site * 16 + (unsigned)(32 - __builtin_clz(passes[site])) / 3);
        }
    }
    fputc('\n', out);
}

static void await_turn(void) {
    while (!__atomic_exchange_n(&self->turn, 0, __ATOMIC_ACQUIRE)) {
        syscall(SYS_futex, &self->turn, FUTEX_WAIT_PRIVATE, 0, NULL, NULL, 0);
    }
    while (exiting != 0 && syscall(SYS_tgkill, getpid(), exiting, 0) == 0) {
        syscall(SYS_sched_yield);
    }
    exiting = 0;
}

static void hand_over(gcref_task *next) {
    streak = 0;
    __atomic_store_n(&next->turn, 1, __ATOMIC_RELEASE);
    syscall(SYS_futex, &next->turn, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

static void switch_to(gcref_task *next) {
    if (next != self) {
        hand_over(next);
        await_turn();
    }
}

/* Another thread that can run; this one if there is none. */
static gcref_task *choose(bool by_priority) {
    gcref_task *chosen = self;
    uint64_t seen = 0;
    for (gcref_task *task = tasks; task < tasks + task_count; task++) {
        if (task != self && task->state == RUNNABLE &&
            (++seen == 1 || (by_priority ? task->priority > chosen->priority : below(seen) == 0))) {
            chosen = task;
        }
    }
    return chosen;
}

static void release(gcref_task *task, bool timed_out) {
    task->state = RUNNABLE;
    task->timed_out = timed_out;
    runnable++;
}

static void pass_time(int64_t nanoseconds) {
    now += nanoseconds;
    if (now < next_deadline) {
        return;
    }
    next_deadline = NEVER;
    for (gcref_task *task = tasks; task < tasks + task_count; task++) {
        if (task->state == BLOCKED && task->deadline <= now) {
            release(task, true);
        } else if (task->state == BLOCKED && task->deadline < next_deadline) {
            next_deadline = task->deadline;
        }
    }
}

int64_t gcref_now(void) {
    pass_time(strategy.tick);
    return now;
}

static void report_deadlock(void) {
    fputs("deadlock: every thread is waiting. addr2line -fie PROGRAM ADDRESS gives a line.\n", stderr);
    for (gcref_task *task = tasks; task < tasks + task_count; task++) {
        if (task->state == BLOCKED) {
            fprintf(stderr, "thread %d is in %s, at %#lx\n", (int)(task - tasks), task->what,
                    offset_of(task->site) - 1);
        }
    }
    _exit(DEADLOCK_STATUS);
}

/* The thread that is to run after one that cannot go on. If all wait, time jumps to the first deadline. */
static gcref_task *successor(void) {
    while (runnable == 0) {
        if (next_deadline == NEVER || (++time_outs > MOST_TIME_OUTS && idle_time / 1000000000 > MOST_IDLE_SECONDS)) {
            report_deadlock();
        }
        idle_time += next_deadline - now;
        pass_time(next_deadline - now);
    }
    return choose(strategy.by_priority);
}

void gcref_yield(void) {
    if (self != NULL) {
        pass_time(strategy.tick);
        self->priority = (int64_t)below(1 << 20);
        switch_to(choose(false));
    }
}

static void consider_switch(size_t site, uint64_t odds) {
    if (++streak > strategy.longest_streak) {
        strategy.longest_streak += 4;
        gcref_yield();
    } else if (mix(site ^ strategy.salt) % odds == 0 &&
               below(2 * strategy.persistence + contended_passes[site]++) < strategy.persistence) {
        self->priority = --lowest_priority;
        switch_to(choose(strategy.by_priority));
    }
}

void gcref_plain_point(const void *site) {
    size_t index = index_of(site);
    passes[index]++;
    if (runnable > 1 && self != NULL) {
        consider_switch(index, strategy.plain_odds);
    }
}

void gcref_sync_point(const void *site) {
    size_t index = index_of(site);
    passes[index]++;
    pass_time(strategy.tick);
    if (runnable > 1 && self != NULL) {
        consider_switch(index, strategy.sync_odds);
    }
}

bool gcref_block(const void *address, int64_t deadline, const char *what, const void *site) {
    if (self == NULL || deadline <= now) {
        gcref_yield();
        return deadline > now;
    }
    self->state = BLOCKED;
    self->awaited = address;
    self->deadline = deadline;
    self->what = what;
    self->site = site;
    next_deadline = deadline < next_deadline ? deadline : next_deadline;
    runnable--;
    switch_to(successor());
    return !self->timed_out;
}

void gcref_wake(const void *address, bool all) {
    gcref_task *chosen = NULL;
    uint64_t seen = 0;
    for (gcref_task *task = tasks; task < tasks + task_count; task++) {
        if (task->state == BLOCKED && task->awaited == address) {
            if (all) {
                release(task, false);
            } else if (below(++seen) == 0) {
                chosen = task;
            }
        }
    }
    if (chosen != NULL) {
        release(chosen, false);
    }
}

/* The program's own destructors of thread-specific data are still the thread's work, so this waits for their rounds. */
static void end_thread(void *task) {
    if (++self->rounds_of_destructors < 3) {
        pthread_setspecific(ending_key, task);
        return;
    }
    self->state = UNUSED;
    runnable--;
    gcref_wake(self, true);
    gcref_task *next = successor();
    self = NULL;
    exiting = (pid_t)syscall(SYS_gettid);
    hand_over(next);
}

/* Threads that take turns are several times as fast on one core. */
static void prepare_for_threads(void) {
    cpu_set_t core;
    CPU_ZERO(&core);
    CPU_SET((size_t)sched_getcpu(), &core);
    sched_setaffinity(0, sizeof core, &core);
    pthread_key_create(&ending_key, end_thread);
}

gcref_task *gcref_add_thread(void *(*start)(void *), void *argument) {
    if (task_count == 1) {
        prepare_for_threads();
    }
    gcref_task *task = tasks;
    while (task->state != UNUSED) {
        if (++task == tasks + MOST_THREADS) {
            return NULL;
        }
    }
    task_count += task == tasks + task_count;
    *task = (gcref_task){.priority = (int64_t)below(1 << 20), .start = start, .argument = argument};
    return task;
}

void gcref_created(gcref_task *task, const pthread_t *handle) {
    if (handle != NULL) {
        task->handle = *handle;
        release(task, false);
    }
}

void *gcref_run_thread(void *task) {
    self = task;
    await_turn();
    pthread_setspecific(ending_key, task);
    return self->start(self->argument);
}

void gcref_await_end(pthread_t handle, const void *site) {
    for (gcref_task *task = tasks + 1; task < tasks + task_count; task++) {
        while (task->state != UNUSED && pthread_equal(task->handle, handle)) {
            gcref_block(task, NEVER, "pthread_join", site);
        }
    }
}
