package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Worklist;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Mutator;
import org.gcref.spec.machine.ThreadOwned;
import org.gcref.spec.machine.Words;
import org.gcref.spec.qual.Address;

/**
 * One collection of one local heap, while the other processors run (section 5.3). Nursery objects are copied to the
 * aged area, and sticky ones are marked where they are. Aged ones are globalised with all that they reach, unless that
 * includes a sticky one; then they are copied to the aged area again.
 *
 * <p>Every move leaves an ordinary indirection, so the heap is whole at each step. If memory runs out, the collection
 * leaves the remaining objects where they are and frees nothing, and a global collection follows.
 */
@ThreadOwned
public final class LocalCollection {
    private final LocalHeapsContext shared;
    private final HeapMemory memory;
    private final AreaMap areas;
    private final LocalHeap heap;
    private final LocalBlocks blocks;
    private final Globaliser globaliser;
    private final StickySearch search;

    /** The copies and the marked sticky objects, in the order of scanning them. */
    private final Worklist survivors;

    private boolean failed;

    public LocalCollection(
            LocalHeapsContext shared, LocalHeap heap, LocalBlocks blocks, Globaliser globaliser, Worklist survivors) {
        this.shared = shared;
        this.heap = heap;
        this.blocks = blocks;
        this.globaliser = globaliser;
        this.survivors = survivors;
        memory = shared.memory();
        areas = shared.areas();
        search = new StickySearch(shared);
    }

    /** Collects, and says whether there was memory enough. */
    public boolean run(Mutator owner, Words slots) {
        shared.machine().own(this);
        shared.observer().beforeLocalCollection(owner);
        survivors.begin();
        globaliser.setPromoting(true);
        blocks.close(AreaMap.NURSERY);
        @Address int[] proxies = heap.proxies().drain();
        int unresolved = 0;
        for (@Address int proxy : proxies) {
            if (Header.isProxy(memory.get(proxy))) {
                proxies[unresolved++] = proxy;
            }
        }
        for (int index = 0; index < unresolved; index++) {
            evacuate(Header.target(memory.get(proxies[index])));
        }
        for (int slot = 0; slot < slots.length(); slot++) {
            slots.set(slot, evacuate(slots.getPointer(slot)));
        }
        for (int index = 0; index < survivors.size(); index++) {
            scavenge(survivors.get(index));
        }
        globaliser.setPromoting(false);
        blocks.close(AreaMap.SURVIVOR);
        blocks.flush();
        // Only now is anything published: until here, what has been globalised may still be written to.
        for (int index = 0; index < unresolved; index++) {
            updateProxy(proxies[index]);
        }
        LocalBlockSweeper sweep = new LocalBlockSweeper(shared, blocks);
        int dead = failed ? BlockDescriptors.NONE : sweep.detachDead();
        unmark();
        shared.machine().announce(failed ? "local.no-room" : "local.collected");
        shared.observer().afterLocalCollection(owner);
        sweep.free(dead);
        survivors.end();
        shared.machine().disown(this);
        return !failed;
    }

    /** A proxy whose thunk has been updated to a sticky object comes to lead to that, and whoever asks globalises it. */
    private void updateProxy(@Address int proxy) {
        @Address int object = areas.skip(Header.target(memory.get(proxy)));
        if (areas.isLocal(object)) {
            shared.machine().announce("local.proxy-kept");
            Proxies.retarget(memory, proxy, object);
            heap.proxies().add(proxy);
        } else {
            shared.machine().announce("local.proxy-resolved");
            Proxies.resolve(memory, proxy, object);
        }
    }

    private @Address int evacuate(@Address int pointer) {
        @Address int object = areas.skip(pointer);
        return switch (areas.of(object)) {
            case AreaMap.NURSERY -> age(object);
            case AreaMap.AGED -> mustStay(object) ? age(object) : promote(object);
            case AreaMap.STICKY -> mark(object);
            default -> object;
        };
    }

    private boolean mustStay(@Address int object) {
        boolean stays = blocks.hasSticky() && search.mustStay(object, this::promote);
        if (stays) {
            shared.machine().announce("local.held-back");
        }
        return stays;
    }

    private @Address int age(@Address int object) {
        long header = memory.get(object);
        @Address int copy = failed ? Addresses.NULL : blocks.allocate(AreaMap.SURVIVOR, Header.size(header));
        if (copy == Addresses.NULL) {
            failed = true;
            return object;
        }
        Globaliser.copy(shared, object, header, copy);
        survivors.add(copy);
        return copy;
    }

    private @Address int promote(@Address int object) {
        shared.machine().announce("local.promoted");
        @Address
        int global = failed ? Addresses.NULL : globaliser.globalise(heap, object, GlobalisationPolicy.TRANSITIVE, true);
        failed |= global == Addresses.NULL;
        return failed ? object : global;
    }

    private @Address int mark(@Address int object) {
        long header = memory.get(object);
        if ((header & AreaMap.MARKED) == 0) {
            memory.set(object, header | AreaMap.MARKED);
            survivors.add(object);
        }
        return object;
    }

    /** A survivor that a promotion has reached since is global, and its fields are right already. */
    private void scavenge(@Address int object) {
        long header = memory.get(object);
        if (Header.isObject(header)) {
            for (int index = 0; index < Header.pointers(header); index++) {
                @Address int field = Header.fieldAddress(object, header, index);
                memory.setPointer(field, evacuate(memory.getPointer(field)));
            }
        }
    }

    private void unmark() {
        for (int index = 0; index < survivors.size(); index++) {
            @Address int object = survivors.get(index);
            long header = memory.get(object);
            if (Header.isObject(header) && (header & AreaMap.MARKED) != 0) {
                memory.set(object, header & ~AreaMap.MARKED);
            }
        }
    }
}
