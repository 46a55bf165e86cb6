/*
 * The process's side of docs/protocol.md, for a collector that C or C++ can call. Include this in one file, fill in a
 * gcref_adapter, and return gcref_main(&adapter) from main. Link with -pthread.
 *
 * Each heap gets a forked process of its own, so the collector need not be able to start twice. What it prints goes to
 * standard error. An object is any non-null pointer that fits in a slot, and null is always NULL: a runtime with a null
 * of its own translates in load and store, and skips the empty slots.
 */
#ifndef GCREF_H
#define GCREF_H

#include <alloca.h>
#include <inttypes.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* One mutator thread. */
typedef struct gcref_thread {
    void *mutator;      /* Yours: the collector's own record of this thread. */
    int number;         /* 0 for the thread that opens the heap. */
    void **slots;       /* Its roots, which lie on its stack. Trace them, and update those whose objects move. */
    size_t slot_count;  /* 0 outside gcref_serve. */
    bool detaches_idle; /* After gcref_serve: go idle before detaching. Only with "supports idle-detach". */
} gcref_thread;

/* What an object says of itself. Keep all three numbers in the object: they are how a lost one is noticed. */
typedef struct {
    uint32_t id, pointers, data;
    bool is_reference; /* It came from make_reference, and then the numbers do not matter. */
} gcref_shape;

typedef enum { GCREF_WEAK, GCREF_SOFT, GCREF_PHANTOM } gcref_strength;

typedef struct {
    /* ---- Required ---- */

    /* Lines of the handshake, each ending in "\n". The words in quotes after "->" below are added for you. */
    const char *handshake;
    /* Makes a heap, attaches this thread and calls gcref_serve, which does not return. The size is 0 without a
       "minimum-heap" line. See gcref_option. */
    void (*open)(gcref_thread *, size_t heap_bytes);
    /* An object with null pointers and zero data, or NULL if there is no room. Do not clear memory that the
       collector promises to have cleared. */
    void *(*allocate)(gcref_thread *, gcref_shape);
    gcref_shape (*describe)(void *object);
    /* With the collector's barriers. A function that is given an object, and not a slot, must not move objects. The
       data may lie in a second object of the collector's. */
    void *(*load)(gcref_thread *, void *object, size_t field);
    void (*store)(gcref_thread *, void *object, size_t field, void *value);
    int64_t *(*data)(void *object);
    /* The kind is "full", or "minor", "step" or another name that the handshake has declared. */
    void (*collect)(gcref_thread *, const char *kind);

    /* ---- Optional ---- */

    /* For a collector that must be told of its roots: called once the slots are there, and before they go. */
    void (*roots)(gcref_thread *, bool added);
    /* Whether the collector has freed an object. This only makes failures shorter. */
    bool (*is_freed)(void *object);
    /* -> "counting". How many objects from allocate the last full collection kept. */
    int64_t (*count)(gcref_thread *);

    /* -> "threads". Attaches this new thread, calls gcref_serve, and then detaches it. */
    void (*run_thread)(gcref_thread *);
    /* Goes with run_thread. Calls wait(argument) while collections may go ahead without this thread. */
    void (*idle)(gcref_thread *, void *(*wait)(void *), void *argument);
    /* Stops here if a collection is waiting. It is called before each request. */
    void (*safepoint)(gcref_thread *);

    /* -> "weak". Say "supports ephemerons" if the value may differ from the key, and "soft" or "phantom" for the
       other strengths. Key and value are slots, so read them after allocating. Only the value may be null. NULL if
       there is no room. */
    void *(*make_reference)(gcref_thread *, gcref_strength, void **key, void **value);
    /* Goes with it. The value; NULL once the reference is cleared, and always for a phantom one. */
    void *(*deref)(gcref_thread *, void *reference);
    /* Only with "supports phantom", and then for every strength. */
    bool (*is_cleared)(gcref_thread *, void *reference);

    /* -> "finalisers". Has the object in a slot queued when it dies. False if there is no room. */
    bool (*finalise)(gcref_thread *, void **object);
    /* Goes with it. Any object from that queue, or NULL. */
    void *(*take)(gcref_thread *);
    /* -> "draining". Returns once every object that has been found dead is in the queue. */
    void (*drain)(gcref_thread *);

    /* -> "pins". Keeps an object at its address. Pins do not nest, and an unpin may do nothing. */
    void (*pin)(gcref_thread *, void *object, bool pinned);
    /* -> "copying". As memmove, for pointer fields. */
    void (*move)(gcref_thread *, void *from, size_t first, void *to, size_t target, size_t count);
    /* -> "cas". Returns what the field held. */
    void *(*cas)(gcref_thread *, void *object, size_t field, void *expected, void *value);
    /* -> "hashes". The identity hash. */
    int64_t (*hash)(gcref_thread *, void *object);

    /* Set this if an object can move while a mutator runs, so that no address is compared. */
    bool moves_concurrently;
} gcref_adapter;

/* Speaks the protocol until the input ends. */
static inline int gcref_main(const gcref_adapter *);
/* Serves one thread's requests. Its slots and raw roots lie in this call's frame, where a scan of the stack finds them.
 */
static inline void gcref_serve(gcref_thread *);
/* Whether the open heap has this setting, such as "mode=incremental". */
static inline bool gcref_option(const char *setting);

/* ==== An adapter needs nothing from below this line. ==== */

#ifdef __cplusplus
extern "C" {
#endif
/* These are there if the library in schedule/ is linked. */
void gcref_schedule_start(uint64_t seed) __attribute__((weak));
void gcref_schedule_progress(void) __attribute__((weak));
void gcref_schedule_restart(void) __attribute__((weak));
void gcref_schedule_coverage(FILE *out) __attribute__((weak));
#ifdef __cplusplus
}
#endif

enum { GCREF_LINE = 1024, GCREF_THREADS = 257, GCREF_RAW_ROOTS = 64, GCREF_MOST_SLOTS = 200000, GCREF_CLOSED = 99 };

/* clang-format off */
#define GCREF_VERBS(X) \
    X(copy) X(load) X(store) X(read) X(write) X(new) X(same) X(flush) X(collect) X(count) X(digest) X(repeat) X(end) \
    X(ids) X(weak) X(soft) X(phantom) X(deref) X(cleared) X(finalise) X(take) X(drain) X(pin) X(unpin) X(hide) \
    X(reveal) X(noise) X(move) X(cas) X(hash) X(parallel) X(thread) X(attach) X(idle) X(detach) X(coverage) X(close)
#define GCREF_CONSTANT(verb) gcref_verb_##verb,
#define GCREF_TEXT(verb) #verb,
typedef enum { GCREF_VERBS(GCREF_CONSTANT) gcref_verb_unknown } gcref_verb;
static const char *const gcref_verbs[] = { GCREF_VERBS(GCREF_TEXT) };
/* clang-format on */

typedef struct {
    gcref_verb verb;
    int64_t a, b, c, d, e;
    char word[64];
    size_t length; /* In requests. A block's includes its body and its end. */
} gcref_request;

typedef enum { GCREF_OK, GCREF_NUMBER, GCREF_HELD, GCREF_FREED, GCREF_NO_ROOM, GCREF_ERROR } gcref_reply_kind;

typedef struct {
    gcref_reply_kind kind;
    int64_t number;
    void *object;
    const char *error;
} gcref_reply;

typedef struct {
    gcref_thread thread; /* First, so that a pointer to it is one to this. */
    volatile uintptr_t *raw;
    uint32_t next_id;
    uintptr_t not_newest; /* The complement of the address of its newest object, which no scan takes for a pointer. */
    pthread_t handle;
    const gcref_request *batch; /* The thread block that it is to run or is running. */
    bool refused; /* An allocation of this batch has failed. The rest is skipped, since each could cost a collection. */
    bool detached;
    FILE *out;
    char *replies;
    size_t reply_bytes;
} gcref_state;

static struct {
    const gcref_adapter *adapter;
    FILE *out;
    char open[GCREF_LINE];
    size_t slots;
    gcref_request *requests; /* The one that is being served, with all that is nested in it. */
    size_t request_count, request_room;
    gcref_state threads[GCREF_THREADS];
    int busy; /* How many threads have a batch. */
} gcref;

static pthread_mutex_t gcref_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t gcref_changed = PTHREAD_COND_INITIALIZER;

static inline void gcref_require(bool holds, const char *otherwise) {
    if (!holds) {
        fprintf(stderr, "gcref.h: %s\n", otherwise);
        _exit(2);
    }
}

static inline void *gcref_resize(void *memory, size_t bytes) {
    void *larger = realloc(memory, bytes);
    gcref_require(larger != NULL, "malloc has no more memory");
    return larger;
}

static inline bool gcref_option(const char *setting) {
    size_t length = strlen(setting);
    for (const char *at = strchr(gcref.open, ' '); at != NULL; at = strchr(at + 1, ' ')) {
        if (strncmp(at + 1, setting, length) == 0 && (at[1 + length] == ' ' || at[1 + length] == '\0')) {
            return true;
        }
    }
    return false;
}

/* ---- Reading requests ---- */

/* Appends the next request, and the rest of its block if it opens one. */
static inline gcref_verb gcref_read(void) {
    char line[GCREF_LINE];
    if (fgets(line, sizeof line, stdin) == NULL) {
        _exit(0);
    }
    if (gcref.request_count == gcref.request_room) {
        gcref.request_room = 2 * gcref.request_room + 64;
        gcref.requests = (gcref_request *)gcref_resize(gcref.requests, gcref.request_room * sizeof *gcref.requests);
    }
    size_t first = gcref.request_count++;
    gcref_request *request = &gcref.requests[first];
    char *rest = line + strcspn(line, " \n");
    *rest++ = '\0';
    int found = 0;
    while (found < gcref_verb_unknown && strcmp(line, gcref_verbs[found]) != 0) {
        found++;
    }
    gcref_verb verb = request->verb = (gcref_verb)found;
    request->word[0] = '\0';
    if (verb == gcref_verb_collect || verb == gcref_verb_detach) {
        sscanf(rest, "%63s", request->word);
    }
    request->a = strtoll(rest, &rest, 10);
    request->b = strtoll(rest, &rest, 10);
    request->c = strtoll(rest, &rest, 10);
    request->d = strtoll(rest, &rest, 10);
    request->e = strtoll(rest, &rest, 10);
    if (verb == gcref_verb_repeat || verb == gcref_verb_parallel || verb == gcref_verb_thread) {
        while (gcref_read() != gcref_verb_end) {
        }
    }
    gcref.requests[first].length = gcref.request_count - first;
    return verb;
}

/* ---- Operations on objects ---- */

static inline gcref_reply gcref_number(int64_t number) {
    gcref_reply reply = {GCREF_NUMBER, number, NULL, NULL};
    return reply;
}

static inline gcref_reply gcref_say(gcref_reply_kind kind, const char *error) {
    gcref_reply reply = {kind, 0, NULL, error};
    return reply;
}

static inline void *gcref_slot(const gcref_thread *thread, int64_t slot) {
    return slot < 0 ? NULL : thread->slots[slot];
}

static inline gcref_reply gcref_put(gcref_thread *thread, int64_t slot, void *object) {
    /* Later requests of the batch must not follow a freed one. */
    bool freed = object != NULL && gcref.adapter->is_freed != NULL && gcref.adapter->is_freed(object);
    thread->slots[slot] = freed ? NULL : object;
    gcref_reply reply = {freed ? GCREF_FREED : GCREF_HELD, 0, object, NULL};
    return reply;
}

static inline gcref_reply gcref_put_new(gcref_thread *thread, int64_t slot, void *object) {
    ((gcref_state *)thread)->refused = object == NULL;
    return object == NULL ? gcref_say(GCREF_NO_ROOM, NULL) : gcref_put(thread, slot, object);
}

/* Once the heap is damaged, the rest of a batch may ask for what is not there. */
static inline bool gcref_has(void *object, int64_t pointers, int64_t data) {
    if (object == NULL) {
        return false;
    }
    gcref_shape shape = gcref.adapter->describe(object);
    return !shape.is_reference && pointers <= shape.pointers && data <= shape.data;
}

static inline bool gcref_is_reference(void *object) {
    return object != NULL && gcref.adapter->describe(object).is_reference;
}

static inline bool gcref_is_possible(const gcref_thread *thread, const gcref_request *r) {
    switch (r->verb) {
    case gcref_verb_load:
    case gcref_verb_cas:
        return gcref_has(gcref_slot(thread, r->b), r->c + 1, 0);
    case gcref_verb_store:
        return gcref_has(gcref_slot(thread, r->a), r->b + 1, 0);
    case gcref_verb_read:
    case gcref_verb_write:
        return gcref_has(gcref_slot(thread, r->a), 0, r->b + 1);
    case gcref_verb_move:
        return gcref_has(gcref_slot(thread, r->a), r->b + r->e, 0) &&
               gcref_has(gcref_slot(thread, r->c), r->d + r->e, 0);
    case gcref_verb_weak:
    case gcref_verb_soft:
    case gcref_verb_phantom:
        return gcref_slot(thread, r->b) != NULL;
    case gcref_verb_deref:
        return gcref_is_reference(gcref_slot(thread, r->b));
    case gcref_verb_cleared:
        return gcref_is_reference(gcref_slot(thread, r->a));
    case gcref_verb_finalise:
    case gcref_verb_pin:
    case gcref_verb_unpin:
    case gcref_verb_hash:
        return gcref_has(gcref_slot(thread, r->a), 0, 0);
    default:
        return true;
    }
}

static inline gcref_reply gcref_allocate(gcref_state *state, const gcref_request *r) {
    gcref_shape shape = {state->next_id, (uint32_t)r->b, (uint32_t)r->c, false};
    void *object = gcref.adapter->allocate(&state->thread, shape);
    if (object != NULL) {
        state->next_id++;
        state->not_newest = ~(uintptr_t)object;
    }
    return gcref_put_new(&state->thread, r->a, object);
}

static inline gcref_reply gcref_make_reference(gcref_thread *thread, const gcref_request *r, gcref_strength strength) {
    void *null = NULL;
    void **key = &thread->slots[r->b];
    void **value = strength != GCREF_WEAK ? key : r->c < 0 ? &null : &thread->slots[r->c];
    return gcref_put_new(thread, r->a, gcref.adapter->make_reference(thread, strength, key, value));
}

static inline void *gcref_let_others_run(void *unused) {
    sched_yield();
    return unused;
}

static inline gcref_reply gcref_repeat(gcref_state *, const gcref_request *);

/* Carries out a request that any thread may get, and that may be in a loop. */
static inline gcref_reply gcref_execute(gcref_state *state, const gcref_request *r) {
    const gcref_adapter *adapter = gcref.adapter;
    gcref_thread *t = &state->thread;
    if (gcref_schedule_progress != NULL) {
        gcref_schedule_progress();
    }
    if (adapter->safepoint != NULL) {
        adapter->safepoint(t);
    }
    if (state->refused && r->verb != gcref_verb_detach) {
        return gcref_say(GCREF_ERROR, "an earlier allocation has failed");
    }
    if (!gcref_is_possible(t, r)) {
        return gcref_say(GCREF_ERROR, "an object is null, or lacks a word that it should have");
    }
    switch (r->verb) {
    case gcref_verb_new:
        return gcref_allocate(state, r);
    case gcref_verb_copy:
        return gcref_put(t, r->a, gcref_slot(t, r->b));
    case gcref_verb_load:
        return gcref_put(t, r->a, adapter->load(t, t->slots[r->b], (size_t)r->c));
    case gcref_verb_store:
        adapter->store(t, t->slots[r->a], (size_t)r->b, gcref_slot(t, r->c));
        break;
    case gcref_verb_read:
        return gcref_number(adapter->data(t->slots[r->a])[r->b]);
    case gcref_verb_write:
        adapter->data(t->slots[r->a])[r->b] = r->c;
        break;
    case gcref_verb_same:
        return gcref_number(gcref_slot(t, r->a) == gcref_slot(t, r->b));
    case gcref_verb_collect:
        adapter->collect(t, r->word);
        break;
    case gcref_verb_count:
        return gcref_number(adapter->count(t));
    case gcref_verb_repeat:
        return gcref_repeat(state, r);
    case gcref_verb_ids:
        state->next_id = (uint32_t)r->a;
        break;
    case gcref_verb_weak:
        return gcref_make_reference(t, r, GCREF_WEAK);
    case gcref_verb_soft:
        return gcref_make_reference(t, r, GCREF_SOFT);
    case gcref_verb_phantom:
        return gcref_make_reference(t, r, GCREF_PHANTOM);
    case gcref_verb_deref:
        return gcref_put(t, r->a, adapter->deref(t, t->slots[r->b]));
    case gcref_verb_cleared:
        return gcref_number(adapter->is_cleared(t, t->slots[r->a]));
    case gcref_verb_finalise:
        return gcref_say(adapter->finalise(t, &t->slots[r->a]) ? GCREF_OK : GCREF_NO_ROOM, NULL);
    case gcref_verb_take:
        return gcref_put(t, r->a, adapter->take(t));
    case gcref_verb_drain:
        adapter->drain(t);
        break;
    case gcref_verb_pin:
    case gcref_verb_unpin:
        adapter->pin(t, t->slots[r->a], r->verb == gcref_verb_pin);
        break;
    case gcref_verb_hide:
        state->raw[r->a] = (uintptr_t)gcref_slot(t, r->b) + (uintptr_t)r->c * sizeof(int64_t);
        break;
    case gcref_verb_reveal:
        return gcref_put(t, r->a, (void *)(state->raw[r->b] - (uintptr_t)r->c * sizeof(int64_t)));
    case gcref_verb_noise:
        state->raw[r->a] = ~state->not_newest + (uintptr_t)r->b;
        break;
    case gcref_verb_move:
        adapter->move(t, t->slots[r->a], (size_t)r->b, t->slots[r->c], (size_t)r->d, (size_t)r->e);
        break;
    case gcref_verb_cas:
        return gcref_put(t, r->a,
                         adapter->cas(t, t->slots[r->b], (size_t)r->c, gcref_slot(t, r->d), gcref_slot(t, r->e)));
    case gcref_verb_hash:
        return gcref_number(adapter->hash(t, t->slots[r->a]));
    case gcref_verb_idle:
        adapter->idle(t, gcref_let_others_run, NULL);
        break;
    case gcref_verb_attach:
        break;
    case gcref_verb_detach:
        state->detached = true;
        t->detaches_idle = strcmp(r->word, "idle") == 0;
        break;
    default:
        return gcref_say(GCREF_ERROR, "unknown request");
    }
    return gcref_say(GCREF_OK, NULL);
}

static inline gcref_reply gcref_repeat(gcref_state *state, const gcref_request *loop) {
    for (int64_t pass = 0; pass < loop->a; pass++) {
        for (const gcref_request *r = loop + 1; r->verb != gcref_verb_end; r += r->length) {
            gcref_reply reply = gcref_execute(state, r);
            if (reply.kind == GCREF_NO_ROOM ||
                (r->verb == gcref_verb_repeat && reply.kind == GCREF_NUMBER && reply.number < r->a)) {
                return gcref_number(pass);
            }
            if (reply.kind == GCREF_ERROR || reply.kind == GCREF_FREED) {
                return reply;
            }
        }
    }
    return gcref_number(loop->a);
}

static inline void gcref_print(FILE *out, gcref_reply reply) {
    if (reply.kind == GCREF_NUMBER) {
        fprintf(out, "%" PRId64 "\n", reply.number);
    } else if (reply.kind == GCREF_ERROR) {
        fprintf(out, "error %s\n", reply.error);
    } else if (reply.kind != GCREF_HELD) {
        fputs(reply.kind == GCREF_OK ? "ok\n" : reply.kind == GCREF_FREED ? "freed\n" : "out-of-memory\n", out);
    } else if (reply.object == NULL || gcref_is_reference(reply.object)) {
        fputs(reply.object == NULL ? "null\n" : "reference\n", out);
    } else {
        gcref_shape shape = gcref.adapter->describe(reply.object);
        fprintf(out, "object %" PRIu32 " %" PRIu32 " %" PRIu32, shape.id, shape.pointers, shape.data);
        if (!gcref.adapter->moves_concurrently) {
            fprintf(out, " %" PRIuPTR, (uintptr_t)reply.object);
        }
        fputc('\n', out);
    }
}

/* ---- The digest ---- */

typedef struct {
    uint64_t hash;
    void **found; /* In the order of their discovery. */
    size_t count;
    void **table; /* The same, by open addressing. It is never more than half full. */
    unsigned bits;
} gcref_walk;

static inline void gcref_mix(gcref_walk *walk, uint64_t word) {
    walk->hash = walk->hash * 1000003 + word;
}

static inline void **gcref_place(const gcref_walk *walk, void *object) {
    size_t at = (size_t)((uint64_t)(uintptr_t)object * UINT64_C(0x9E3779B97F4A7C15) >> (64 - walk->bits));
    while (walk->table[at] != NULL && walk->table[at] != object) {
        at = (at + 1) & (((size_t)1 << walk->bits) - 1);
    }
    return &walk->table[at];
}

static inline void gcref_grow(gcref_walk *walk) {
    walk->bits += 2;
    size_t bytes = sizeof(void *) << walk->bits;
    free(walk->table);
    walk->table = (void **)memset(gcref_resize(NULL, bytes), 0, bytes);
    walk->found = (void **)gcref_resize(walk->found, bytes / 2);
    for (size_t index = 0; index < walk->count; index++) {
        *gcref_place(walk, walk->found[index]) = walk->found[index];
    }
}

static inline void gcref_reach(gcref_walk *walk, void *object) {
    if (object == NULL) {
        gcref_mix(walk, 0);
        return;
    }
    gcref_shape shape = gcref.adapter->describe(object);
    gcref_mix(walk, shape.is_reference ? UINT64_MAX : shape.id);
    if (walk->table == NULL || 2 * walk->count == (size_t)1 << walk->bits) {
        gcref_grow(walk);
    }
    void **place = gcref_place(walk, object);
    if (*place == NULL) {
        *place = walk->found[walk->count++] = object;
    }
}

static inline void gcref_digest(gcref_thread *thread, int64_t words) {
    gcref_walk walk = {0, NULL, 0, NULL, 8};
    char *states = NULL;
    size_t state_count = 0;
    FILE *references = open_memstream(&states, &state_count);
    gcref_require(references != NULL, "malloc has no more memory");
    for (size_t slot = 0; slot < thread->slot_count; slot++) {
        gcref_reach(&walk, thread->slots[slot]);
    }
    for (size_t next = 0; next < walk.count; next++) {
        void *object = walk.found[next];
        gcref_shape shape = gcref.adapter->describe(object);
        words -= shape.is_reference ? 1 : 1 + (int64_t)shape.pointers + shape.data;
        if (words < 0 || (gcref.adapter->is_freed != NULL && gcref.adapter->is_freed(object))) {
            gcref_mix(&walk, 1);
            break;
        }
        if (shape.is_reference) {
            void *value = gcref.adapter->deref(thread, object);
            fputc(value == NULL ? '0' : '1', references);
            gcref_reach(&walk, value);
            continue;
        }
        gcref_mix(&walk, shape.pointers);
        gcref_mix(&walk, shape.data);
        for (size_t field = 0; field < shape.pointers; field++) {
            gcref_reach(&walk, gcref.adapter->load(thread, object, field));
        }
        const int64_t *data = shape.data == 0 ? NULL : gcref.adapter->data(object);
        for (size_t index = 0; index < shape.data; index++) {
            gcref_mix(&walk, (uint64_t)data[index]);
        }
    }
    fclose(references);
    fprintf(gcref.out, "%" PRId64 " %s\n", (int64_t)walk.hash, states);
    free(states);
    free(walk.found);
    free(walk.table);
}

/* ---- Threads ---- */

static inline void gcref_end_batch(gcref_state *state) {
    pthread_mutex_lock(&gcref_lock);
    state->batch = NULL;
    gcref.busy--;
    pthread_cond_broadcast(&gcref_changed);
    pthread_mutex_unlock(&gcref_lock);
}

static inline void *gcref_await_batch(void *argument) {
    gcref_state *state = (gcref_state *)argument;
    gcref_end_batch(state);
    pthread_mutex_lock(&gcref_lock);
    while (state->batch == NULL) {
        pthread_cond_wait(&gcref_changed, &gcref_lock);
    }
    pthread_mutex_unlock(&gcref_lock);
    return NULL;
}

static inline void gcref_serve_batches(gcref_state *state) {
    for (;;) {
        for (const gcref_request *r = state->batch + 1; r->verb != gcref_verb_end; r += r->length) {
            gcref_print(state->out, gcref_execute(state, r));
        }
        if (state->detached) {
            return;
        }
        state->refused = false;
        gcref.adapter->idle(&state->thread, gcref_await_batch, state);
    }
}

static inline void *gcref_start_thread(void *argument) {
    gcref_state *state = (gcref_state *)argument;
    gcref.adapter->run_thread(&state->thread);
    gcref_require(state->detached, "run_thread must call gcref_serve");
    gcref_end_batch(state);
    return NULL;
}

static inline void gcref_hand_out(const gcref_request *block) {
    gcref_state *state = &gcref.threads[block->a];
    bool is_new = block[1].verb == gcref_verb_attach;
    if (is_new) {
        memset(state, 0, sizeof *state);
        state->thread.number = (int)block->a;
    }
    state->out = open_memstream(&state->replies, &state->reply_bytes);
    state->batch = block;
    gcref.busy++;
    gcref_require(state->out != NULL &&
                      (!is_new || pthread_create(&state->handle, NULL, gcref_start_thread, state) == 0),
                  "cannot start a thread");
}

/* The first thread is idle meanwhile. */
static inline void *gcref_run_parallel(void *argument) {
    const gcref_request *first = (const gcref_request *)argument + 1;
    pthread_mutex_lock(&gcref_lock);
    for (const gcref_request *block = first; block->verb != gcref_verb_end; block += block->length) {
        gcref_hand_out(block);
    }
    pthread_cond_broadcast(&gcref_changed);
    while (gcref.busy > 0) {
        pthread_cond_wait(&gcref_changed, &gcref_lock);
    }
    pthread_mutex_unlock(&gcref_lock);
    for (const gcref_request *block = first; block->verb != gcref_verb_end; block += block->length) {
        gcref_state *state = &gcref.threads[block->a];
        fclose(state->out);
        fwrite(state->replies, 1, state->reply_bytes, gcref.out);
        free(state->replies);
        if (state->detached) {
            pthread_join(state->handle, NULL);
        }
    }
    fputs("ok\n", gcref.out);
    return NULL;
}

/* ---- The heap's process ---- */

static inline void gcref_serve_input(gcref_state *state) {
    state->next_id = 1;
    fputs("ok\n", gcref.out);
    for (;;) {
        gcref.request_count = 0;
        switch (gcref_read()) {
        case gcref_verb_flush:
            state->refused = false;
            fputs("flushed\n", gcref.out);
            fflush(gcref.out);
            break;
        case gcref_verb_close:
            fputs("ok\n", gcref.out);
            fflush(gcref.out);
            _exit(GCREF_CLOSED);
        case gcref_verb_digest:
            gcref_digest(&state->thread, gcref.requests->a);
            break;
        case gcref_verb_parallel:
            if (gcref_schedule_restart != NULL) {
                gcref_schedule_restart();
            }
            gcref.adapter->idle(&state->thread, gcref_run_parallel, gcref.requests);
            break;
        case gcref_verb_coverage:
            gcref_schedule_coverage(gcref.out);
            break;
        default:
            gcref_print(gcref.out, gcref_execute(state, gcref.requests));
        }
    }
}

static inline void gcref_serve(gcref_thread *thread) {
    gcref_state *state = (gcref_state *)thread;
    const gcref_state *first = &gcref.threads[0];
    volatile uintptr_t raw[GCREF_RAW_ROOTS];
    void **slots = (void **)alloca(gcref.slots * sizeof *slots);
    thread->slots = (void **)memset(slots, 0, gcref.slots * sizeof *slots);
    thread->slot_count = gcref.slots;
    if (gcref.adapter->roots != NULL) {
        gcref.adapter->roots(thread, true);
    }
    for (size_t root = 0; root < GCREF_RAW_ROOTS; root++) {
        raw[root] = state == first ? 0 : first->raw[root];
    }
    state->raw = raw;
    if (state == first) {
        gcref_serve_input(state);
    }
    memcpy(slots, first->thread.slots, gcref.slots * sizeof *slots);
    gcref_serve_batches(state);
    if (gcref.adapter->roots != NULL) {
        gcref.adapter->roots(thread, false);
    }
    thread->slot_count = 0;
    thread->slots = NULL;
    state->raw = NULL;
}

static inline void gcref_open(void) {
    size_t bytes = 0;
    uint64_t seed = 0;
    gcref_require(sscanf(gcref.open, "open %zu %zu %" SCNu64, &gcref.slots, &bytes, &seed) == 3,
                  "'open' must come first");
    gcref_require(gcref.slots <= GCREF_MOST_SLOTS, "the scenario has more variables than fit on a stack");
    if (gcref_schedule_start != NULL) {
        gcref_schedule_start(seed);
    }
    gcref.adapter->open(&gcref.threads[0].thread, bytes);
    gcref_require(false, "open must call gcref_serve");
}

/* ---- The process that forks one for each heap ---- */

static inline void gcref_offer(bool has, const char *words) {
    if (has) {
        fprintf(gcref.out, "supports %s\n", words);
    }
}

static inline void gcref_greet(const gcref_adapter *a) {
    gcref_require(a->handshake && a->open && a->allocate && a->describe && a->load && a->store && a->data && a->collect,
                  "an adapter needs handshake, open, allocate, describe, load, store, data and collect");
    gcref_require(!a->run_thread == !a->idle && !a->make_reference == !a->deref && !a->finalise == !a->take,
                  "run_thread goes with idle, make_reference with deref, and finalise with take");
    fprintf(gcref.out, "gcref-protocol 2\n%ssupports reopening repeat\n", a->handshake);
    gcref_offer(!a->moves_concurrently, "digest");
    gcref_offer(a->count != NULL, "counting");
    gcref_offer(a->run_thread != NULL, "threads");
    gcref_offer(a->make_reference != NULL, "weak");
    gcref_offer(a->finalise != NULL, "finalisers");
    gcref_offer(a->drain != NULL, "draining");
    gcref_offer(a->pin != NULL, "pins");
    gcref_offer(a->move != NULL, "copying");
    gcref_offer(a->cas != NULL, "cas");
    gcref_offer(a->hash != NULL, "hashes");
    gcref_offer(gcref_schedule_start != NULL, "schedules coverage");
    fputs("ready\n", gcref.out);
    fflush(gcref.out);
}

/* A byte at a time, since all that follows is for the heap's process. */
static inline bool gcref_read_open(void) {
    for (size_t at = 0; at < GCREF_LINE && read(STDIN_FILENO, &gcref.open[at], 1) == 1; at++) {
        if (gcref.open[at] == '\n') {
            gcref.open[at] = '\0';
            return true;
        }
    }
    return false;
}

static inline int gcref_main(const gcref_adapter *adapter) {
    gcref.adapter = adapter;
    gcref.out = fdopen(dup(STDOUT_FILENO), "w");
    gcref_require(gcref.out != NULL && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0, "cannot use standard output");
    gcref_greet(adapter);
    while (gcref_read_open()) {
        pid_t child = fork();
        int status = 0;
        if (child == 0) {
            gcref_open();
        }
        gcref_require(child > 0 && waitpid(child, &status, 0) == child, "cannot fork");
        if (WIFSIGNALED(status)) {
            fprintf(stderr, "%s\n", strsignal(WTERMSIG(status)));
            return 128 + WTERMSIG(status);
        }
        if (WEXITSTATUS(status) != GCREF_CLOSED) {
            return WEXITSTATUS(status);
        }
    }
    return 0;
}

#endif
