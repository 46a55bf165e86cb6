package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * The inner loops of a worker's scan. They take the next few fields, and evacuate the <em>common</em> children: those
 * that are small, and bound by age for their parent's space. The {@link Scavenger} does the rest.
 *
 * <p>Note [Gather, then copy]: one loop that did both would have more variables than the processor has registers, and
 * would take its cache misses one at a time, since it branches on each child's header. These have no calls and few
 * variables, and between them the children can be loaded all together.
 */
@ThreadOwned
final class FieldBatch {
    /** Enough misses to overlap, and few enough for the first-level cache. */
    private static final int LARGEST = 128;

    /** Children count as scattered if one in so many is in another block than the one before. */
    private static final int SCATTERED = 8;

    private static final int CACHE_LINE_WORDS = 8;

    private final ParallelContext context;
    private final Workspace workspace;

    /** Each field with its object. The common ones are below {@link #common}, and the others from {@link #others} up. */
    private final @Address int[] fields;

    private final @Address int[] parents;
    private int common;
    private int others;
    private int blockChanges;

    /** The scan pointer: the object in hand, its next field, and its end. */
    private @Address int scanObject = Addresses.NULL;

    private @Address int scanField = Addresses.NULL;
    private @Address int scanEnd = Addresses.NULL;

    FieldBatch(ParallelContext context, Workspace workspace) {
        this.context = context;
        this.workspace = workspace;
        int capacity = Math.min(LARGEST, context.blocks().blockWords() / 2);
        fields = new @Address int[capacity];
        parents = new @Address int[capacity];
    }

    void begin() {
        context.machine().own(this);
    }

    void end() {
        context.machine().disown(this);
    }

    void startAt(@Address int object) {
        scanField = object;
        scanEnd = object;
    }

    /** Whether an object that begins before {@code stop} has still to be gathered, in whole or in part. */
    boolean hasMore(@Address int stop) {
        return scanField < scanEnd || scanEnd < stop;
    }

    @Address
    int scanEnd() {
        return scanEnd;
    }

    /** Fills the batch from objects of this space that begin before {@code stop}. */
    void gather(@Address int stop, int space) {
        Words heap = context.memory().words();
        BlockDescriptors blocks = context.blocks();
        @Address int object = scanObject;
        @Address int field = scanField;
        @Address int end = scanEnd;
        int low = 0;
        int high = fields.length;
        // The block of the last common child. The next is usually there too.
        int commonBlock = blocks.count();
        blockChanges = 0;
        // One loop over fields: the JIT's set-up for an inner loop costs more than two fields do.
        while (true) {
            if (field < end) {
                @Address int child = heap.getPointer(field);
                if (child != Addresses.NULL) {
                    if (low == high) {
                        break;
                    }
                    int block = blocks.blockOf(child);
                    if (block != commonBlock && isCommon(blocks.state(block), space)) {
                        commonBlock = block;
                        blockChanges++;
                    }
                    int index = block == commonBlock ? low++ : --high;
                    fields[index] = field;
                    parents[index] = object;
                }
                field = Addresses.plus(field, 1);
            } else if (end < stop) {
                object = end;
                long header = heap.get(object);
                field = Header.fieldAddress(object, header, 0);
                end = Addresses.plus(field, Header.pointers(header));
            } else {
                break;
            }
        }
        scanObject = object;
        scanField = field;
        scanEnd = end;
        common = low;
        others = high;
    }

    private boolean isCommon(long state, int space) {
        return BlockDescriptors.isCondemnedSmall(state) && context.nextSpace(state) == space;
    }

    void prefetch(int space) {
        Prefetch mode = context.tuning().prefetch();
        if (mode == Prefetch.FIELDS || (mode == Prefetch.ADAPTIVE && (blockChanges - 1) * SCATTERED > common)) {
            Words heap = context.memory().words();
            for (int index = 0; index < common; index++) {
                heap.prefetch(heap.getPointer(fields[index]));
            }
        } else if (mode == Prefetch.SCAN) {
            prefetchWords(scanField, workspace.scanLimit(space));
        } else if (mode == Prefetch.TO_SPACE) {
            prefetchWords(workspace.free(space), workspace.limit(space));
        }
    }

    /** Loads about as many words as a batch covers. */
    private void prefetchWords(@Address int start, @Address int limit) {
        Words heap = context.memory().words();
        for (int offset = 0; offset < Math.min(limit - start, 4 * common); offset += CACHE_LINE_WORDS) {
            heap.prefetch(Addresses.plus(start, offset));
        }
    }

    /**
     * Evacuates common children from the one at {@code first}. Returns where it stops: at their end, or at one that does
     * not fit in the allocation block, is no plain object, or goes to another worker.
     */
    int copyCommon(int first, int space) {
        Words heap = context.memory().words();
        boolean duplicates = workspace.duplicates();
        boolean locks = context.tuning().claim() == Forwarding.Strategy.LOCK;
        @Address int free = workspace.free(space);
        @Address int limit = workspace.limit(space);
        int index = first;
        for (; index < common; index++) {
            @Address int field = fields[index];
            @Address int child = heap.getPointer(field);
            long header = heap.getOpaque(child);
            if (Header.isForwarded(header)) {
                // The copy is in this space or an older one, so the parent need not be remembered. Nothing is read
                // through the pointer, which is why there is no acquire.
                heap.set(field, Header.target(header));
                continue;
            }
            int size = Header.fullSize(header);
            if (!Header.isObject(header) || size > limit - free) {
                break;
            }
            // Constant strategies, so that the JIT drops the ones that are not in use.
            boolean copied = (duplicates && Forwarding.mayDuplicate(header))
                    ? Forwarding.tryEvacuate(heap, Forwarding.Strategy.NONE, child, header, free)
                    : Forwarding.tryEvacuate(
                            heap, locks ? Forwarding.Strategy.LOCK : Forwarding.Strategy.CAS, child, header, free);
            if (!copied) {
                context.claim().noteLost();
                break;
            }
            heap.set(field, free);
            free = Addresses.plus(free, size);
        }
        workspace.commit(space, free);
        return index;
    }

    /** The end of the common fields. */
    int common() {
        return common;
    }

    /** The first of the other fields, which go up to the {@link #capacity}. */
    int others() {
        return others;
    }

    int capacity() {
        return fields.length;
    }

    @Address
    int field(int index) {
        return fields[index];
    }

    @Address
    int parent(int index) {
        return parents[index];
    }
}
