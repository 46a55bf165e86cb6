package org.gcref.concurrent.plan.concurrent;

import java.util.List;
import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.spec.Layout;
import org.gcref.spec.Region;
import org.gcref.spec.Scope;
import org.gcref.spec.qual.Address;

/** What differs between the mostly-parallel collectors: how objects are allocated, and how they are traced. */
public interface ConcurrentPlan {
    /**
     * What the tracing asks of the mutators and of the cycles.
     *
     * @param registers how many of a mutator's slots go without dirty bits
     * @param dataStores whether a data store dirties its page
     * @param partialCycles whether there is a cheaper cycle than a full one
     */
    record Needs(int registers, boolean dataStores, boolean partialCycles, Layout layout) {}

    /**
     * What a cycle leaves.
     *
     * @param capacity the words that objects can take
     * @param live the words of the objects that were kept
     * @param unused the free words that are not set aside for objects of one size
     * @param due the allocation after which the next cycle is worth its cost
     */
    record Usage(long capacity, long live, long unused, long due) {}

    /** The free words that the last cycle left for some objects, and how many of those have been taken since. */
    record Room(long words, long taken) {
        long left() {
            return words - taken;
        }
    }

    /** One mutator's allocation. Only its own thread calls it, or another while the world is stopped. */
    interface Allocator {
        /** Finds room in what this mutator holds already; null if there is none. */
        @Address
        int take(long header);

        /**
         * Finds room anywhere without collecting, and {@linkplain Pacer#allocated counts} what it takes. Null if none.
         */
        @Address
        int refill(long header);

        /** A new object is whole, and no other thread can reach it yet. */
        default void initialised(@Address int object, DirtyBitBarrier barrier) {}

        /** Gives back what this mutator holds. */
        void retire();
    }

    /**
     * One cycle's work, for one thread to call. The steps come in this order, and {@link #clean} may be repeated or left out.
     */
    interface Tracer {
        /** Clears up after the last cycle. */
        void prepare();

        /** Operation TR: traces from the roots. A partial cycle has none. */
        void trace();

        /** The start of {@link #trace} in increments: takes what the slots lead to, and follows nothing. */
        void shadeRoots();

        /** Goes on with it for about so many words, and says whether there is more. */
        boolean traceSome(int words);

        /** Between two increments, which different threads may do. */
        void suspend();

        void resume();

        /** Operation M: cleans the dirty pages, and returns how many there were. */
        int clean();

        /** Operation F, with the world stopped and every allocator retired. */
        Usage finish();
    }

    Needs needs();

    /** The usage of the empty heap, which is asked for once, before any allocation. */
    Usage empty();

    /** The part of the {@code whole} room that an object with this header can use. For a running mutator. */
    default Room roomFor(long header, Room whole) {
        return whole;
    }

    Allocator newAllocator();

    Tracer newTracer(Scope scope);

    List<Region> regions();

    /** Ends any threads of its own. No cycle is running. */
    default void close() {}
}
