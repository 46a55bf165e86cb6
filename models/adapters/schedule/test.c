/* Tests the library. Each run is a forked process with one seed, which ends with a number as its status. */
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void gcref_schedule_start(uint64_t seed);

enum { THREADS = 3, SEEDS = 200, DEADLOCK = 124 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_spinlock_t spin;
static pthread_barrier_t barrier;
static sem_t semaphore;
static volatile int counts[5];
static atomic_int arrived;

static void run_threads(void *(*body)(void *)) {
    pthread_t threads[THREADS];
    for (int index = 0; index < THREADS; index++) {
        assert(pthread_create(&threads[index], NULL, body, NULL) == 0);
    }
    for (int index = 0; index < THREADS; index++) {
        assert(pthread_join(threads[index], NULL) == 0);
    }
}

static void *add_carelessly(void *) {
    counts[0]++;
    return NULL;
}

static int lose_updates(void) {
    run_threads(add_carelessly);
    return counts[0];
}

static void add_once(void) {
    counts[4]++;
}

static void *add_under_locks(void *) {
    pthread_once(&once, add_once);
    assert(counts[4] == 1);
    pthread_mutex_lock(&mutex);
    counts[0]++;
    pthread_mutex_unlock(&mutex);
    pthread_rwlock_wrlock(&rwlock);
    counts[1]++;
    pthread_rwlock_unlock(&rwlock);
    pthread_spin_lock(&spin);
    counts[2]++;
    pthread_spin_unlock(&spin);
    sem_wait(&semaphore);
    counts[3]++;
    sem_post(&semaphore);
    pthread_barrier_wait(&barrier);
    assert(counts[0] + counts[1] + counts[2] + counts[3] == 4 * THREADS);
    /* A spin that never yields must not starve the others. */
    for (arrived++; arrived < THREADS;) {
    }
    return NULL;
}

static int keep_updates(void) {
    pthread_spin_init(&spin, 0);
    pthread_barrier_init(&barrier, NULL, THREADS);
    sem_init(&semaphore, 0, 1);
    run_threads(add_under_locks);
    return 0;
}

static void *unlock_after_an_hour(void *) {
    sleep(3600);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static int wait_in_virtual_time(void) {
    pthread_t other;
    time_t start = time(NULL);
    pthread_mutex_lock(&mutex);
    assert(pthread_cond_timedwait(&condition, &mutex, &(struct timespec){start + 60, 0}) == ETIMEDOUT);
    pthread_create(&other, NULL, unlock_after_an_hour, NULL);
    pthread_mutex_lock(&mutex);
    return (int)((time(NULL) - start) / 60);
}

static int deadlock(void) {
    close(STDERR_FILENO);
    pthread_mutex_lock(&mutex);
    return pthread_cond_wait(&condition, &mutex);
}

static int status_of(int (*test)(void), uint64_t seed) {
    int status;
    if (fork() == 0) {
        alarm(60);
        gcref_schedule_start(seed);
        _exit(test());
    }
    assert(wait(&status) > 0 && WIFEXITED(status));
    return WEXITSTATUS(status);
}

int main(void) {
    int losses = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        int sum = status_of(lose_updates, seed);
        assert(status_of(lose_updates, seed) == sum);
        losses += sum < THREADS;
        assert(status_of(keep_updates, seed) == 0);
        assert(status_of(wait_in_virtual_time, seed) == 61);
    }
    assert(losses > 0 && losses < SEEDS);
    assert(status_of(deadlock, 0) == DEADLOCK);
    printf("schedule control: all hold; %d of %d seeds lose an update\n", losses, SEEDS);
}
