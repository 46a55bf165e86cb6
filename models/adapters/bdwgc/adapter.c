/*
 * Puts the Boehm-Demers-Weiser collector before gcref, by the protocol of docs/protocol.md.
 *
 * To adapt another collector, rewrite the first half. The second reads requests and writes replies, and can stay.
 * The Makefile also builds two wrong versions, with OMIT_DIRTY and ALL_POINTER_FREE, to show that the check can fail.
 */
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The collector ---- */

static const char handshake[] = "gcref-protocol 1\n"
                                "name bdwgc\n"
                                "retention conservative\n"
                                "guarantees unmoved\n"
                                "supports minor counting\n"
                                "option mode stop-the-world incremental\n"
                                "ready\n";

typedef struct object object;

typedef union {
    object *pointer;
    int64_t datum;
} word;

/* The pointers come first, and then the data. */
struct object {
    uint32_t pointers;
    uint32_t data;
    word words[];
};

/* In incremental mode a cycle is started after this many allocations, so that stores come in the middle of it. */
enum { ALLOCATIONS_PER_CYCLE = 7 };

static object **slots;
static long slot_count;
static bool incremental;
static long allocations;

/* From the end of a collection to the next allocation, whatever is unmarked is going to be freed. */
static bool marks_are_current;

static bool open_heap(const char *options) {
    incremental = strstr(options, "mode=incremental") != NULL;
    GC_set_no_dls(1);
    /* The adapter says which objects it has written to. No page is protected. */
    GC_set_manual_vdb_allowed(1);
    GC_INIT();
    if (incremental) {
        /* No time to finish in one pause, and one page at each step. */
        GC_set_time_limit(0);
        GC_set_rate(1);
        GC_enable_incremental();
    }
    return incremental == (GC_is_incremental_mode() != 0);
}

/* The slots lie outside the collected heap, and are registered as roots. */
static bool add_slots(long count) {
    object **more = calloc((size_t)count, sizeof *more);
    if (more == NULL) {
        return false;
    }
    if (slots != NULL) {
        memcpy(more, slots, (size_t)slot_count * sizeof *slots);
        /* A cycle that is under way may still have the old ones on its mark stack. */
        while (incremental && GC_collect_a_little()) {
        }
        GC_remove_roots(slots, slots + slot_count);
        free(slots);
    }
    GC_add_roots(more, more + count);
    slots = more;
    slot_count = count;
    return true;
}

static object *allocate(uint32_t pointers, uint32_t data) {
    marks_are_current = false;
    if (incremental && ++allocations % ALLOCATIONS_PER_CYCLE == 0) {
        GC_start_incremental_collection();
    }
    size_t bytes = sizeof(object) + ((size_t)pointers + data) * sizeof(word);
#ifdef ALL_POINTER_FREE
    object *fresh = GC_MALLOC_ATOMIC(bytes);
#else
    object *fresh = pointers == 0 ? GC_MALLOC_ATOMIC(bytes) : GC_MALLOC(bytes);
#endif
    if (fresh != NULL) {
        memset(fresh, 0, bytes);
        fresh->pointers = pointers;
        fresh->data = data;
    }
    return fresh;
}

static object *load(const object *holder, long field) {
    return holder->words[field].pointer;
}

static void store(object *holder, long field, object *value) {
    holder->words[field].pointer = value;
#ifndef OMIT_DIRTY
    /* The write barrier. It dirties the page that the address is on, and a large object has several. */
    GC_end_stubborn_change(&holder->words[field]);
#endif
}

static int64_t *datum(object *holder, long index) {
    return &holder->words[holder->pointers + index].datum;
}

/* Without incremental mode there are no dirty bits, and so no partial collections. */
static void collect(bool full) {
    if (full || !incremental) {
        GC_gcollect();
    } else {
        while (GC_collect_a_little()) {
        }
        GC_start_incremental_collection();
        while (GC_collect_a_little()) {
        }
    }
    marks_are_current = true;
}

static void *GC_CALLBACK marked(void *address) {
    return GC_is_marked(address) ? address : NULL;
}

/* The sweep is lazy, so a lost object looks whole for a long time. Saying so at once makes for shorter failures. */
static bool is_freed(object *held) {
    return GC_base(held) != held || (marks_are_current && GC_call_with_alloc_lock(marked, held) == NULL);
}

static void GC_CALLBACK count_one(void *address, size_t bytes, void *total) {
    (void)address;
    (void)bytes;
    ++*(long *)total;
}

static void *GC_CALLBACK count_marked(void *total) {
    GC_enumerate_reachable_objects_inner(count_one, total);
    return NULL;
}

static long count_objects(void) {
    long total = 0;
    GC_call_with_alloc_lock(count_marked, &total);
    return total;
}

/* ---- The protocol ---- */

__attribute__((format(printf, 1, 2))) static void reply(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

/* Slot -1 stands for null. */
static object *in_slot(int64_t slot) {
    return slot < 0 ? NULL : slots[slot];
}

static void put(int64_t slot, object *value) {
    slots[slot] = value;
    if (value == NULL) {
        reply("null");
    } else if (is_freed(value)) {
        /* Later requests of the batch must not follow it. */
        slots[slot] = NULL;
        reply("freed");
    } else {
        reply("object %" PRIuPTR " %" PRIu32 " %" PRIu32, (uintptr_t)value, value->pointers, value->data);
    }
}

/* Once the heap is damaged, the rest of a batch may ask for what is not there. */
static bool has_word(const object *holder, int64_t index, bool pointer) {
    if (holder != NULL && index < (pointer ? holder->pointers : holder->data)) {
        return true;
    }
    reply("error the object has no such word");
    return false;
}

static void serve_allocation(int64_t to, int64_t pointers, int64_t data) {
    object *fresh = allocate((uint32_t)pointers, (uint32_t)data);
    if (fresh == NULL) {
        reply("error out of memory");
    } else {
        put(to, fresh);
    }
}

static void serve(const char *line) {
    char verb[16] = "";
    int64_t a = 0;
    int64_t b = 0;
    int64_t c = 0;
    if (sscanf(line, "%15s %" SCNd64 " %" SCNd64 " %" SCNd64, verb, &a, &b, &c) < 1) {
        reply("error an empty request");
    } else if (strcmp(verb, "copy") == 0) {
        put(a, in_slot(b));
    } else if (strcmp(verb, "load") == 0) {
        if (has_word(in_slot(b), c, true)) {
            put(a, load(in_slot(b), c));
        }
    } else if (strcmp(verb, "store") == 0) {
        if (has_word(in_slot(a), b, true)) {
            store(in_slot(a), b, in_slot(c));
            reply("ok");
        }
    } else if (strcmp(verb, "read") == 0) {
        if (has_word(in_slot(a), b, false)) {
            reply("%" PRId64, *datum(in_slot(a), b));
        }
    } else if (strcmp(verb, "write") == 0) {
        if (has_word(in_slot(a), b, false)) {
            *datum(in_slot(a), b) = c;
            reply("ok");
        }
    } else if (strcmp(verb, "new") == 0) {
        serve_allocation(a, b, c);
    } else if (strcmp(verb, "collect") == 0) {
        collect(strstr(line, "full") != NULL);
        reply("ok");
    } else if (strcmp(verb, "count") == 0) {
        reply("%ld", count_objects());
    } else if (strcmp(verb, "slots") == 0) {
        reply(add_slots(a) ? "ok" : "error out of memory");
    } else if (strcmp(verb, "open") == 0) {
        reply(open_heap(line) ? "ok" : "error this build of the collector does not have that mode");
    } else if (strcmp(verb, "flush") == 0) {
        reply("flushed");
        fflush(stdout);
    } else {
        reply("error unknown request");
    }
}

int main(void) {
    char line[1024];
    fputs(handshake, stdout);
    fflush(stdout);
    while (fgets(line, sizeof line, stdin) != NULL) {
        serve(line);
    }
    return 0;
}
