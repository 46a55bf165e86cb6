/* Puts the example collector before gcref. This is the template for a precise collector that moves objects. */
#include "../gcref.h"
#include "collector.h"

static void run_thread(gcref_thread *thread) {
    mutator self;
    thread->mutator = &self;
    gc_attach(&self);
    gcref_serve(thread);
    if (thread->detaches_idle) {
        gc_idle(&self);
    }
    gc_detach(&self);
    thread->mutator = NULL;
}

static void open_heap(gcref_thread *thread, size_t bytes) {
    gc_open(bytes, gcref_option("workers=3") ? 3 : gcref_option("workers=2") ? 2 : 1);
    run_thread(thread);
}

static void roots(gcref_thread *thread, bool added) {
    mutator *self = thread->mutator;
    self->roots = thread->slots;
    self->root_count = added ? thread->slot_count : 0;
}

static void idle(gcref_thread *thread, void *(*wait)(void *), void *argument) {
    gc_idle(thread->mutator);
    wait(argument);
    gc_resume(thread->mutator);
}

static void safepoint(gcref_thread *thread) {
    gc_safepoint(thread->mutator);
}

static void *allocate(gcref_thread *thread, gcref_shape shape) {
    object *fresh = gc_allocate(thread->mutator, shape.pointers, shape.data);
    if (fresh != NULL) {
        fresh->tag = shape.id;
    }
    return fresh;
}

static gcref_shape describe(void *held) {
    const object *item = held;
    return (gcref_shape){.id = item->tag, .pointers = item->pointers, .data = item->data};
}

static void *load(gcref_thread *, void *holder, size_t field) {
    return ((object *)holder)->fields[field];
}

static void store(gcref_thread *, void *holder, size_t field, void *value) {
    gc_store(holder, field, value);
}

static int64_t *data(void *holder) {
    object *item = holder;
    return (int64_t *)&item->fields[item->pointers];
}

static void collect(gcref_thread *thread, const char *kind) {
    gc_collect(thread->mutator, strcmp(kind, "full") == 0);
}

static int64_t count(gcref_thread *) {
    return (int64_t)gc_survivors();
}

int main(void) {
    static const gcref_adapter adapter = {
        .handshake = "name example\n"
                     "retention precise\n"
                     "supports minor out-of-memory idle-detach\n"
                     "minimum-heap 1048576\n"
                     "share 30\n"
                     "threshold large 2048\n"
                     "threshold buffer 4096\n"
                     "threshold nursery 131072\n"
                     "option workers 2 3 1\n",
        .open = open_heap,
        .allocate = allocate,
        .describe = describe,
        .load = load,
        .store = store,
        .data = data,
        .collect = collect,
        .roots = roots,
        .count = count,
        .run_thread = run_thread,
        .idle = idle,
        .safepoint = safepoint,
    };
    return gcref_main(&adapter);
}
