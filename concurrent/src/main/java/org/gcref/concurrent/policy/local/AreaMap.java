package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.HeapView;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * Which area of the heap an object is in. A processor asks only about pointers that it holds, and those are global or
 * its own (LOCAL-IS-PRIVATE), so a descriptor or a global bit never changes while another thread can read it.
 */
public final class AreaMap {
    /** The spaces of block. Survivors are being copied to in a local collection, and count as aged after it. */
    public static final int GLOBAL = 0;

    public static final int NURSERY = 1;
    public static final int AGED = 2;
    static final int SURVIVOR = 3;

    /** Small mutable objects, and large objects of any kind: those that do not move in a local heap. */
    public static final int STICKY = 4;

    /**
     * The header flags: a small sticky object's global bit, the local collection's mark for what stays local, and the
     * globaliser's.
     */
    static final long GLOBAL_BIT = Long.lowestOneBit(Header.FLAGS);

    static final long MARKED = GLOBAL_BIT << 1;
    static final long PLANNED = GLOBAL_BIT << 2;

    private final HeapMemory memory;
    private final BlockDescriptors blocks;

    /** For the judges: the processor that each block was last taken by. */
    private final Words owners;

    AreaMap(Machine machine, HeapMemory memory, BlockDescriptors blocks) {
        this.memory = memory;
        this.blocks = blocks;
        owners = machine.words("block.processor", blocks.count());
    }

    /**
     * The space of an object, which for a sticky one with its global bit set is the global heap. Null is global too.
     */
    int of(@Address int pointer) {
        if (pointer == Addresses.NULL) {
            return GLOBAL;
        }
        int space = BlockDescriptors.space(blocks.state(blocks.blockOf(pointer)));
        return space == STICKY && hasGlobalBit(memory.get(pointer)) ? GLOBAL : space;
    }

    static boolean hasGlobalBit(long header) {
        return Header.isObject(header) && (header & GLOBAL_BIT) != 0;
    }

    public boolean isLocal(@Address int pointer) {
        return of(pointer) != GLOBAL;
    }

    /** Follows local indirections, which are updated thunks and the old places of moved objects, and shortens them. */
    @Address
    int skip(@Address int pointer) {
        @Address int value = pointer;
        while (isLocal(value) && Header.isIndirection(memory.get(value))) {
            value = Header.target(memory.get(value));
        }
        for (@Address int link = pointer; link != value; ) {
            long header = memory.get(link);
            memory.set(link, Header.indirection(value, Header.extent(header)));
            link = Header.target(header);
        }
        return value;
    }

    void setOwner(int block, long processor) {
        owners.set(block, processor);
    }

    public long peekOwner(@Address int object) {
        int block = blocks.blockOf(object);
        long state = block < blocks.count() ? blocks.peekState(block) : BlockDescriptors.UNUSED;
        if (state == BlockDescriptors.UNUSED) {
            return HeapView.FREE;
        }
        boolean global = BlockDescriptors.space(state) == GLOBAL
                || (BlockDescriptors.space(state) == STICKY && hasGlobalBit(memory.peek(object)));
        return global ? HeapView.GLOBAL : owners.peek(block);
    }
}
