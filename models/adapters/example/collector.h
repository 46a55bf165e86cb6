/* A small parallel generational collector. See collector.c. */
#ifndef COLLECTOR_H
#define COLLECTOR_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NURSERY_BYTES = 128 << 10, BUFFER_BYTES = 4 << 10, LARGE_BYTES = 2 << 10 };

/* The pointers come first, and then the data. */
typedef struct object {
    _Atomic(struct object *) forwarding;
    uint32_t tag; /* The program's own. */
    uint32_t pointers, data;
    atomic_bool remembered, marked;
    struct object *fields[];
} object;

typedef struct mutator {
    void **roots;
    size_t root_count;
    char *next, *limit; /* Its allocation buffer. */
    bool idle;
    struct mutator *link;
} mutator;

void gc_open(size_t bytes, int workers);

void gc_attach(mutator *);
void gc_detach(mutator *); /* It may be idle. */
void gc_idle(mutator *);
void gc_resume(mutator *);
void gc_safepoint(mutator *);

/* NULL if there is no room. */
object *gc_allocate(mutator *, uint32_t pointers, uint32_t data);
void gc_store(object *holder, size_t field, object *value);
void gc_collect(mutator *, bool full);

/* How many objects the last collection traced. */
size_t gc_survivors(void);

#endif
