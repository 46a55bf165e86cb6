/*
 * Puts the Boehm-Demers-Weiser collector before gcref. The Makefile also builds wrong versions, with OMIT_DIRTY,
 * ALL_POINTER_FREE and UNREGISTERED_LINK, to show that the check can fail.
 */
#include "../gcref.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <stdatomic.h>

/* The pointers come first, and then the data. A weak pointer has one word, which the collector does not scan. */
typedef struct {
    gcref_shape shape;
    void *words[];
} object;

/* In incremental mode a cycle is started after so many allocations, so that stores come in the middle of it. */
enum { FIRST_CYCLE = 7 };

static size_t heap_bytes;
static bool incremental;
static _Thread_local long allocations, next_cycle = FIRST_CYCLE;

/* From the end of a collection to the next allocation, whatever is unmarked is going to be freed. */
static atomic_bool marks_are_current;

/* The objects that have been finalised, as a list of pairs. */
static void **finalised;
static pthread_mutex_t finalised_lock = PTHREAD_MUTEX_INITIALIZER;

static void ignore(void *, void *) {
}

/* The collector aborts if it has no room for the first table of links or of finalisers, so they are made early. */
static void make_tables(void) {
    void **link = GC_MALLOC_ATOMIC(sizeof *link);
    GC_general_register_disappearing_link(link, link);
    GC_unregister_disappearing_link(link);
    GC_register_finalizer_no_order(link, ignore, NULL, NULL, NULL);
    GC_register_finalizer_no_order(link, NULL, NULL, NULL, NULL);
}

static void open_heap(gcref_thread *thread, size_t bytes) {
    incremental = gcref_option("mode=incremental");
    GC_set_no_dls(1);
    /* The adapter says which objects it has written to. No page is protected. */
    GC_set_manual_vdb_allowed(1);
    GC_set_finalize_on_demand(1);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_markers_count(gcref_option("markers=two") ? 2 : 1);
    GC_INIT();
    GC_add_roots(&finalised, &finalised + 1);
    GC_set_max_heap_size(heap_bytes = bytes);
    GC_set_max_retries(1);
    if (incremental) {
        /* No time to finish in one pause, and one page at each step. */
        GC_set_time_limit(0);
        GC_set_rate(1);
        GC_enable_incremental();
    }
    GC_allow_register_threads();
    make_tables();
    gcref_serve(thread);
}

/* Registering allocates. In a full heap version 8.2.2 then aborts, or crashes in the collection, so the heap may grow.
 */
static void run_thread(gcref_thread *thread) {
    static pthread_mutex_t registering = PTHREAD_MUTEX_INITIALIZER;
    struct GC_stack_base base;
    GC_get_stack_base(&base);
    pthread_mutex_lock(&registering);
    GC_disable();
    GC_set_max_heap_size(0);
    GC_register_my_thread(&base);
    GC_set_max_heap_size(heap_bytes);
    GC_enable();
    pthread_mutex_unlock(&registering);
    gcref_serve(thread);
    GC_unregister_my_thread();
}

static void idle(gcref_thread *, void *(*wait)(void *), void *argument) {
    GC_do_blocking(wait, argument);
}

static void *allocate(gcref_thread *, gcref_shape shape) {
    marks_are_current = false;
    if (incremental && ++allocations == next_cycle) {
        next_cycle += FIRST_CYCLE + allocations / 8;
        GC_start_incremental_collection();
    }
    size_t bytes = sizeof(object) + ((size_t)shape.pointers + shape.data) * sizeof(void *);
#ifdef ALL_POINTER_FREE
    bool scanned = false;
#else
    bool scanned = shape.pointers > 0;
#endif
    object *fresh = scanned ? GC_MALLOC(bytes) : GC_MALLOC_ATOMIC(bytes);
    if (fresh != NULL) {
        /* The collector clears only what it scans. */
        memset(fresh, 0, scanned ? 0 : bytes);
        fresh->shape = shape;
    }
    return fresh;
}

static gcref_shape describe(void *held) {
    return ((object *)held)->shape;
}

static void *load(gcref_thread *, void *holder, size_t field) {
    return ((object *)holder)->words[field];
}

static void store(gcref_thread *, void *holder, size_t field, void *value) {
    ((object *)holder)->words[field] = value;
#ifndef OMIT_DIRTY
    /* The write barrier. It dirties the page that the address is on, and a large object has several. */
    GC_end_stubborn_change(&((object *)holder)->words[field]);
#endif
}

static int64_t *data(void *holder) {
    return (int64_t *)&((object *)holder)->words[describe(holder).pointers];
}

/* Without incremental mode there are no dirty bits, and so no partial collections. */
static void collect(gcref_thread *thread, const char *kind) {
    if (strcmp(kind, "unmapping") == 0) {
        GC_gcollect_and_unmap();
    } else if (strcmp(kind, "full") == 0 || !incremental) {
        GC_gcollect();
    } else if (strcmp(kind, "step") == 0) {
        GC_start_incremental_collection();
    } else {
        while (GC_collect_a_little()) {
        }
        GC_start_incremental_collection();
        while (GC_collect_a_little()) {
        }
    }
    marks_are_current = thread->number == 0 && strcmp(kind, "step") != 0;
}

static void *marked(void *address) {
    return GC_is_marked(address) ? address : NULL;
}

/* The sweep is lazy, so a lost object looks whole for a long time. */
static bool is_freed(void *held) {
    return marks_are_current && (GC_base(held) != held || GC_call_with_alloc_lock(marked, held) == NULL);
}

static void *make_reference(gcref_thread *thread, gcref_strength, void **key, void **) {
    object *weak = allocate(thread, (gcref_shape){.data = 1, .is_reference = true});
    if (weak == NULL) {
        return NULL;
    }
    weak->words[0] = *key;
#ifndef UNREGISTERED_LINK
    if (GC_general_register_disappearing_link(weak->words, *key) != GC_SUCCESS) {
        return NULL;
    }
#endif
    return weak;
}

static void *read_link(void *weak) {
    return ((object *)weak)->words[0];
}

/* Links are cleared after the world has been started again, under the lock. */
static void *deref(gcref_thread *, void *weak) {
    return GC_call_with_alloc_lock(read_link, weak);
}

static void enqueue(void *dead, void *pair) {
    pthread_mutex_lock(&finalised_lock);
    GC_ptr_store_and_dirty((void **)pair, dead);
    GC_ptr_store_and_dirty((void **)pair + 1, finalised);
    finalised = pair;
    pthread_mutex_unlock(&finalised_lock);
}

static bool finalise(gcref_thread *, void **held) {
    marks_are_current = false;
    void *pair = GC_MALLOC(2 * sizeof(void *));
    if (pair != NULL) {
        GC_register_finalizer_no_order(*held, enqueue, pair, NULL, NULL);
    }
    return pair != NULL;
}

static void drain(gcref_thread *) {
    GC_invoke_finalizers();
}

static void *take(gcref_thread *) {
    pthread_mutex_lock(&finalised_lock);
    void **pair = finalised;
    finalised = pair == NULL ? NULL : pair[1];
    pthread_mutex_unlock(&finalised_lock);
    return pair == NULL ? NULL : pair[0];
}

static void count_one(void *, size_t, void *total) {
    ++*(int64_t *)total;
}

static void *count_marked(void *total) {
    GC_enumerate_reachable_objects_inner(count_one, total);
    return NULL;
}

static int64_t count(gcref_thread *) {
    int64_t total = 0;
    GC_call_with_alloc_lock(count_marked, &total);
    return total;
}

int main(void) {
    static const gcref_adapter adapter = {
        .handshake = "name bdwgc\n"
                     "retention conservative\n"
                     "guarantees unmoved weak-cleared-first\n"
                     "supports minor step out-of-memory ambiguous-roots interior-pointers\n"
                     "collection unmapping full\n"
                     "minimum-heap 1048576\n"
                     "threshold granule 16\n"
                     "threshold large 2048\n"
                     "threshold block 4096\n"
                     "option mode stop-the-world incremental\n"
                     "option markers one two\n",
        .open = open_heap,
        .allocate = allocate,
        .describe = describe,
        .load = load,
        .store = store,
        .data = data,
        .collect = collect,
        .is_freed = is_freed,
        .count = count,
        .run_thread = run_thread,
        .idle = idle,
        .make_reference = make_reference,
        .deref = deref,
        .finalise = finalise,
        .take = take,
        .drain = drain,
    };
    return gcref_main(&adapter);
}
