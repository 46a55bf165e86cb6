/* A workload on the Boehm-Demers-Weiser collector. PeerWorkload.java has the protocol, and Graph.java the format. */
#define _POSIX_C_SOURCE 200809L
#define GC_THREADS
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* An object has its data words, and then its pointers. */
typedef union word {
    int64_t datum;
    union word *pointer;
} word;

enum { NO_TARGET = -1, LEFT = 1, RIGHT = 2, NODE_WORDS = 3, SMALLEST_DEPTH = 4 };

/* The roots. They are volatile, so that the compiler keeps what only the collector reads. */
static word *volatile kept;
static word *volatile array;

static int32_t objects;
static int32_t *pointers_before, *data_words, *targets;

static void *need(void *result, const char *what) {
    if (result == NULL) {
        perror(what);
        exit(1);
    }
    return result;
}

static int64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int32_t *read_numbers(FILE *file, int32_t count) {
    int32_t *numbers = need(calloc((size_t)count + 1, sizeof *numbers), "calloc");
    if (fread(numbers, sizeof *numbers, (size_t)count, file) != (size_t)count) {
        fputs("the graph is cut short\n", stderr);
        exit(1);
    }
    return numbers;
}

static void read_graph(const char *name) {
    FILE *file = need(fopen(name, "rb"), name);
    int32_t *count = read_numbers(file, 1);
    objects = *count;
    free(count);
    pointers_before = read_numbers(file, objects + 1);
    data_words = read_numbers(file, objects);
    targets = read_numbers(file, pointers_before[objects]);
    fclose(file);
}

static int32_t pointers(int32_t object) {
    return pointers_before[object + 1] - pointers_before[object];
}

/* The collector cannot see the table, so it must not run until the root is in place. */
static void load_graph(void) {
    word **all = need(calloc((size_t)objects, sizeof *all), "calloc");
    GC_disable();
    for (int32_t object = 0; object < objects; object++) {
        size_t bytes = sizeof(word) * (size_t)(data_words[object] + pointers(object));
        all[object] = need(pointers(object) == 0 ? GC_MALLOC_ATOMIC(bytes) : GC_MALLOC(bytes), "GC_MALLOC");
        for (int32_t index = 0; index < data_words[object]; index++) {
            all[object][index].datum = (int64_t)object + index;
        }
    }
    for (int32_t object = 0; object < objects; object++) {
        for (int32_t field = 0; field < pointers(object); field++) {
            int32_t target = targets[pointers_before[object] + field];
            all[object][data_words[object] + field].pointer = target == NO_TARGET ? NULL : all[target];
        }
    }
    kept = all[objects - 1];
    GC_enable();
    free(all);
}

/* Whether an object has its data. Freed memory would too, so the last collection must also have marked it. */
static int is_whole(word *found, int32_t object) {
    int whole = found != NULL && GC_is_marked(found);
    for (int32_t index = 0; whole && index < data_words[object]; index++) {
        whole = found[index].datum == (int64_t)object + index;
    }
    return whole;
}

/* Counts the objects that are reached, as long as all is as it was built. It needs the collector's lock. */
static void *tally_graph(void *tally) {
    word **found = need(calloc((size_t)objects, sizeof *found), "calloc");
    int32_t *queue = need(calloc((size_t)objects, sizeof *queue), "calloc");
    int32_t queued = 1;
    int whole = 1;
    queue[0] = objects - 1;
    found[objects - 1] = kept;
    for (int32_t next = 0; whole && next < queued; next++) {
        int32_t object = queue[next];
        whole = is_whole(found[object], object);
        for (int32_t field = 0; whole && field < pointers(object); field++) {
            int32_t target = targets[pointers_before[object] + field];
            word *child = found[object][data_words[object] + field].pointer;
            if (target != NO_TARGET && found[target] == NULL && child != NULL) {
                found[target] = child;
                queue[queued++] = target;
            }
            whole = target == NO_TARGET ? child == NULL : child != NULL && child == found[target];
        }
    }
    *(int64_t *)tally = whole ? queued : 0;
    free(found);
    free(queue);
    return NULL;
}

static word *node(word *left, word *right) {
    word *made = need(GC_MALLOC(NODE_WORDS * sizeof(word)), "GC_MALLOC");
    made[LEFT].pointer = left;
    made[RIGHT].pointer = right;
    return made;
}

static word *populate(word *tree, int depth) {
    if (depth > 0) {
        tree[LEFT].pointer = node(NULL, NULL);
        tree[RIGHT].pointer = node(NULL, NULL);
        populate(tree[LEFT].pointer, depth - 1);
        populate(tree[RIGHT].pointer, depth - 1);
    }
    return tree;
}

static word *bottom_up(int depth) {
    return depth == 0 ? node(NULL, NULL) : node(bottom_up(depth - 1), bottom_up(depth - 1));
}

static int64_t nodes(int depth) {
    return (2LL << depth) - 1;
}

static int64_t filled_words(int depth) {
    return (500000LL << depth >> 18) / 2;
}

/* As GcBench.java. */
static void gcbench(int depth) {
    kept = array = NULL;
    bottom_up(depth);
    kept = populate(node(NULL, NULL), depth - 2);
    array = need(GC_MALLOC_ATOMIC(2 * sizeof(word) * (size_t)filled_words(depth)), "GC_MALLOC");
    for (int64_t index = 0; index < filled_words(depth); index++) {
        array[index].datum = index;
    }
    for (int small = SMALLEST_DEPTH; small <= depth - 2; small += 2) {
        int64_t trees = 2 * nodes(depth) / nodes(small);
        for (int64_t tree = 0; tree < trees; tree++) {
            populate(node(NULL, NULL), small);
        }
        for (int64_t tree = 0; tree < trees; tree++) {
            bottom_up(small);
        }
    }
}

static int64_t count(const word *tree) {
    return tree == NULL ? 0 : 1 + count(tree[LEFT].pointer) + count(tree[RIGHT].pointer);
}

static int64_t tally_gcbench(int depth) {
    int64_t tally = count(kept);
    for (int64_t index = 0; array != NULL && index < filled_words(depth); index++) {
        tally += array[index].datum;
    }
    return tally;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("give graph FILE RUNS, or gcbench DEPTH RUNS\n", stderr);
        return 2;
    }
    /* Every pointer leads to the start of its object, as ours do. This saves the collector a byte of padding. */
    GC_set_all_interior_pointers(0);
    GC_INIT();
    GC_start_mark_threads();
    int is_graph = strcmp(argv[1], "graph") == 0;
    int depth = is_graph ? 0 : atoi(argv[2]);
    if (is_graph) {
        read_graph(argv[2]);
        load_graph();
    }
    for (int run = atoi(argv[3]); run > 0; run--) {
        int64_t start = now();
        if (is_graph) {
            GC_gcollect();
        } else {
            gcbench(depth);
        }
        printf("%lld\n", (long long)(now() - start));
    }
    int64_t tally = is_graph ? 0 : tally_gcbench(depth);
    if (is_graph) {
        GC_call_with_alloc_lock(tally_graph, &tally);
    }
    printf("%lld\n", (long long)tally);
    return 0;
}
