/* The calls that -fsanitize=thread and -fsanitize-coverage put in a program. */
#include "scheduler.h"

#include <string.h>

/* clang-format off */
#define IGNORED(name, ...) void name(__VA_ARGS__) {}
#define PLAIN(name, ...) void name(__VA_ARGS__) { gcref_plain_point(CALLER); }
#define ACCESSES(size) \
    PLAIN(__tsan_read##size, void *at) PLAIN(__tsan_unaligned_read##size, void *at) \
    PLAIN(__tsan_write##size, void *at) PLAIN(__tsan_unaligned_write##size, void *at)

/* No other thread runs between the point and the end of the call, so plain C is atomic here. */
#define UPDATE(bits, type, name, result) \
    type __tsan_atomic##bits##_##name(volatile type *at, type value, int order) { \
        gcref_sync_point(CALLER); \
        type old = *at; \
        *at = (type)(result); \
        return old; \
    }
#define COMPARE(bits, type, name) \
    int __tsan_atomic##bits##_##name(volatile type *at, type *expected, type value, int order, int failing) { \
        gcref_sync_point(CALLER); \
        type old = *at; \
        bool equal = old == *expected; \
        if (equal) { *at = value; } else { *expected = old; } \
        return equal; \
    }
#define ATOMICS(bits, type) \
    type __tsan_atomic##bits##_load(const volatile type *at, int order) { gcref_sync_point(CALLER); return *at; } \
    void __tsan_atomic##bits##_store(volatile type *at, type value, int order) { gcref_sync_point(CALLER); *at = value; } \
    type __tsan_atomic##bits##_compare_exchange_val(volatile type *at, type expected, type value, int order, int failing) { \
        gcref_sync_point(CALLER); \
        type old = *at; \
        if (old == expected) { *at = value; } \
        return old; \
    } \
    UPDATE(bits, type, exchange, value) UPDATE(bits, type, fetch_nand, ~(old & value)) \
    UPDATE(bits, type, fetch_add, old + value) UPDATE(bits, type, fetch_sub, old - value) \
    UPDATE(bits, type, fetch_and, old & value) UPDATE(bits, type, fetch_or, old | value) \
    UPDATE(bits, type, fetch_xor, old ^ value) \
    COMPARE(bits, type, compare_exchange_strong) COMPARE(bits, type, compare_exchange_weak)

IGNORED(__tsan_init, void)
IGNORED(__tsan_func_entry, void *caller)
IGNORED(__tsan_func_exit, void)
IGNORED(__tsan_atomic_signal_fence, int order)
IGNORED(__sanitizer_cov_trace_pc_guard_init, uint32_t *start, uint32_t *stop)

ACCESSES(1) ACCESSES(2) ACCESSES(4) ACCESSES(8) ACCESSES(16)
PLAIN(__tsan_read_range, void *at, size_t bytes)
PLAIN(__tsan_write_range, void *at, size_t bytes)
PLAIN(__tsan_vptr_read, void **at)
PLAIN(__tsan_vptr_update, void **at, void *value)

ATOMICS(8, uint8_t) ATOMICS(16, uint16_t) ATOMICS(32, uint32_t) ATOMICS(64, uint64_t) ATOMICS(128, __uint128_t)

void __tsan_atomic_thread_fence(int order) { gcref_sync_point(CALLER); }

/* Clang calls these in place of the C library's. */
void *__tsan_memcpy(void *to, const void *from, size_t bytes) { gcref_plain_point(CALLER); return memcpy(to, from, bytes); }
void *__tsan_memmove(void *to, const void *from, size_t bytes) { gcref_plain_point(CALLER); return memmove(to, from, bytes); }
void *__tsan_memset(void *to, int value, size_t bytes) { gcref_plain_point(CALLER); return memset(to, value, bytes); }

void __sanitizer_cov_trace_pc(void) { gcref_cover(CALLER); }
void __sanitizer_cov_trace_pc_guard(uint32_t *guard) { gcref_cover(CALLER); }
/* clang-format on */
