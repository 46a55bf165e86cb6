/*
 * Mutators allocate in buffers from a nursery. A minor collection copies its survivors to the old space, and a full one
 * copies both to the other half of the heap. Large objects come from calloc, are old from birth, and are marked.
 * Both kinds of collection stop the world, and trace with several workers.
 *
 * The Makefile also builds it with one mistake each: TORN_CLAIM, TORN_APPEND, LARGE_FORGOTTEN and IDLE_COUNTED.
 */
#include "collector.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORKERS = 4 };

/* In a forwarding word, while a worker copies the object. */
#define CLAIMED ((object *)1)

typedef struct {
    object **items;
    size_t count, room;
} stack;

static size_t half;
static char *nursery, *old, *spare;
static size_t nursery_used;
static atomic_size_t old_used;
static stack large;
static size_t large_bytes;

/* The old objects that may point to young ones, each once. */
static object **remembered;
static atomic_size_t remembered_count;

/* The lock guards the spaces, the list of mutators and the count of those that run. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static mutator *mutators;
static int running;
static atomic_bool stopping;

/* One collection's state. */
static struct {
    bool full;
    int workers;
    _Atomic(mutator *) next_mutator;
    atomic_size_t next_remembered, survivors;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    stack shared;
    atomic_int hungry;
} trace = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};

static void *checked(void *memory) {
    if (memory == NULL) {
        abort();
    }
    return memory;
}

static void push(stack *onto, object *item) {
    if (onto->count == onto->room) {
        onto->room = 2 * onto->room + 64;
        onto->items = checked(realloc(onto->items, onto->room * sizeof *onto->items));
    }
    onto->items[onto->count++] = item;
}

static size_t bytes_for(size_t pointers, size_t data) {
    return sizeof(object) + (pointers + data) * sizeof(object *);
}

static size_t size_of(const object *item) {
    return bytes_for(item->pointers, item->data);
}

static bool lies_in(const object *item, const char *space, size_t bytes) {
    return (uintptr_t)item - (uintptr_t)space < bytes;
}

void gc_open(size_t bytes, int workers) {
    half = bytes / 2;
    nursery = checked(malloc(NURSERY_BYTES));
    old = checked(malloc(half));
    spare = checked(malloc(half));
    remembered = checked(malloc(half / sizeof(object) * sizeof *remembered));
    trace.workers = workers;
}

/* ---- Tracing ---- */

static bool claim(object *item) {
#ifdef TORN_CLAIM
    bool unclaimed = atomic_load(&item->forwarding) == NULL;
    if (unclaimed) {
        atomic_store(&item->forwarding, CLAIMED);
    }
    return unclaimed;
#else
    object *unclaimed = NULL;
    return atomic_compare_exchange_strong(&item->forwarding, &unclaimed, CLAIMED);
#endif
}

static object *evacuate(object *item, stack *gray) {
    if (item == NULL || !(trace.full || lies_in(item, nursery, NURSERY_BYTES))) {
        return item;
    }
    if (size_of(item) >= LARGE_BYTES) {
        if (!atomic_exchange(&item->marked, true)) {
            push(gray, item);
        }
        return item;
    }
    object *copy;
    if (claim(item)) {
        copy = (object *)(old + atomic_fetch_add(&old_used, size_of(item)));
        *copy = (object){.tag = item->tag, .pointers = item->pointers, .data = item->data};
        memcpy(copy->fields, item->fields, size_of(item) - sizeof(object));
        atomic_store(&item->forwarding, copy);
        push(gray, copy);
    } else {
        while ((copy = atomic_load(&item->forwarding)) == CLAIMED) {
            sched_yield();
        }
    }
    return copy;
}

static void scan(object *item, stack *gray) {
    for (size_t field = 0; field < item->pointers; field++) {
        item->fields[field] = evacuate(item->fields[field], gray);
    }
}

static void share(stack *gray) {
    pthread_mutex_lock(&trace.lock);
    for (size_t kept = gray->count / 2; gray->count > kept;) {
        push(&trace.shared, gray->items[--gray->count]);
    }
    pthread_cond_broadcast(&trace.changed);
    pthread_mutex_unlock(&trace.lock);
}

/* Waits for shared work. There is none left once every worker is hungry. */
static bool find_work(stack *gray) {
    pthread_mutex_lock(&trace.lock);
    trace.hungry++;
    while (trace.shared.count == 0 && trace.hungry < trace.workers) {
        pthread_cond_wait(&trace.changed, &trace.lock);
    }
    bool found = trace.shared.count > 0;
    trace.hungry -= found;
    for (size_t left = trace.shared.count / 2; trace.shared.count > left;) {
        push(gray, trace.shared.items[--trace.shared.count]);
    }
    pthread_cond_broadcast(&trace.changed);
    pthread_mutex_unlock(&trace.lock);
    return found;
}

static void scan_roots(stack *gray) {
    for (mutator *owner = trace.next_mutator; owner != NULL; owner = trace.next_mutator) {
        if (atomic_compare_exchange_strong(&trace.next_mutator, &owner, owner->link)) {
            for (size_t root = 0; root < owner->root_count; root++) {
                owner->roots[root] = evacuate(owner->roots[root], gray);
            }
        }
    }
    for (size_t entry = trace.next_remembered++; entry < remembered_count; entry = trace.next_remembered++) {
        remembered[entry]->remembered = false;
        if (!trace.full) {
            scan(remembered[entry], gray);
        }
    }
}

static void *work(void *) {
    stack gray = {0};
    size_t traced = 0;
    scan_roots(&gray);
    while (gray.count > 0 || find_work(&gray)) {
        scan(gray.items[--gray.count], &gray);
        traced++;
        if (gray.count > 1 && trace.hungry > 0) {
            share(&gray);
        }
    }
    trace.survivors += traced;
    free(gray.items);
    return NULL;
}

static void sweep_large(void) {
    size_t kept = 0;
    for (size_t index = 0; index < large.count; index++) {
        object *item = large.items[index];
        if (atomic_exchange(&item->marked, false)) {
            large.items[kept++] = item;
        } else {
            large_bytes -= size_of(item);
            free(item);
        }
    }
    large.count = kept;
}

static void collect_stopped(bool full) {
    if (full) {
        char *from = old;
        old = spare;
        spare = from;
        old_used = 0;
    }
    trace.full = full;
    trace.next_mutator = mutators;
    trace.next_remembered = trace.survivors = 0;
    trace.hungry = 0;
    pthread_t helpers[MOST_WORKERS];
    for (int helper = 1; helper < trace.workers; helper++) {
        pthread_create(&helpers[helper], NULL, work, NULL);
    }
    work(NULL);
    for (int helper = 1; helper < trace.workers; helper++) {
        pthread_join(helpers[helper], NULL);
    }
    if (full) {
        sweep_large();
    }
    remembered_count = nursery_used = 0;
    for (mutator *each = mutators; each != NULL; each = each->link) {
        each->next = each->limit = NULL;
    }
}

size_t gc_survivors(void) {
    return trace.survivors;
}

/* ---- Stopping the world. The static functions are called with the lock held. ---- */

static void stop_running(void) {
    running--;
    pthread_cond_broadcast(&changed);
}

static void start_running(void) {
    while (stopping) {
        pthread_cond_wait(&changed, &lock);
    }
    running++;
}

static void wait_for_collection(void) {
    stop_running();
    start_running();
}

static void collect(bool full) {
    stopping = true;
    while (running > 1) {
        pthread_cond_wait(&changed, &lock);
    }
    collect_stopped(full);
    stopping = false;
    pthread_cond_broadcast(&changed);
}

void gc_attach(mutator *self) {
    pthread_mutex_lock(&lock);
    start_running();
    *self = (mutator){.link = mutators};
    mutators = self;
    pthread_mutex_unlock(&lock);
}

void gc_detach(mutator *self) {
    pthread_mutex_lock(&lock);
    mutator **link = &mutators;
    while (*link != self) {
        link = &(*link)->link;
    }
    *link = self->link;
#ifdef IDLE_COUNTED
    running += self->idle;
#endif
    if (!self->idle) {
        stop_running();
    }
    pthread_mutex_unlock(&lock);
}

void gc_idle(mutator *self) {
    pthread_mutex_lock(&lock);
    self->idle = true;
    stop_running();
    pthread_mutex_unlock(&lock);
}

void gc_resume(mutator *self) {
    pthread_mutex_lock(&lock);
    start_running();
    self->idle = false;
    pthread_mutex_unlock(&lock);
}

void gc_safepoint(mutator *) {
    if (stopping) {
        pthread_mutex_lock(&lock);
        wait_for_collection();
        pthread_mutex_unlock(&lock);
    }
}

void gc_collect(mutator *, bool full) {
    pthread_mutex_lock(&lock);
    wait_for_collection();
    collect(full);
    pthread_mutex_unlock(&lock);
}

/* ---- Allocation and the barrier ---- */

/* Whether half of the heap has room for this many more bytes, beside a nursery that survives whole. */
static bool has_room(size_t bytes) {
    return old_used + large_bytes + NURSERY_BYTES + bytes <= half;
}

static bool make_room(size_t bytes) {
    if (!has_room(bytes)) {
        collect(true);
    }
    return has_room(bytes);
}

static object *allocate_large(size_t bytes) {
    object *fresh = NULL;
    pthread_mutex_lock(&lock);
    wait_for_collection();
    if (make_room(bytes)) {
        fresh = checked(calloc(1, bytes));
        large_bytes += bytes;
        push(&large, fresh);
    }
    pthread_mutex_unlock(&lock);
    return fresh;
}

static bool refill(mutator *self) {
    pthread_mutex_lock(&lock);
    wait_for_collection();
    if (nursery_used == NURSERY_BYTES) {
        collect(false);
    }
    bool room = make_room(0);
    if (room) {
        self->next = memset(nursery + nursery_used, 0, BUFFER_BYTES);
        self->limit = self->next + BUFFER_BYTES;
        nursery_used += BUFFER_BYTES;
    }
    pthread_mutex_unlock(&lock);
    return room;
}

object *gc_allocate(mutator *self, uint32_t pointers, uint32_t data) {
    size_t bytes = bytes_for(pointers, data);
    object *fresh = NULL;
    if (bytes >= LARGE_BYTES) {
        fresh = allocate_large(bytes);
    } else if (bytes <= (size_t)(self->limit - self->next) || refill(self)) {
        fresh = (object *)self->next;
        self->next += bytes;
    }
    if (fresh != NULL) {
        fresh->pointers = pointers;
        fresh->data = data;
    }
    return fresh;
}

void gc_store(object *holder, size_t field, object *value) {
    holder->fields[field] = value;
#ifdef LARGE_FORGOTTEN
    bool is_old = lies_in(holder, old, half);
#else
    bool is_old = !lies_in(holder, nursery, NURSERY_BYTES);
#endif
    if (is_old && lies_in(value, nursery, NURSERY_BYTES) && !atomic_exchange(&holder->remembered, true)) {
#ifdef TORN_APPEND
        size_t entry = remembered_count;
        remembered_count = entry + 1;
#else
        size_t entry = remembered_count++;
#endif
        remembered[entry] = holder;
    }
}
