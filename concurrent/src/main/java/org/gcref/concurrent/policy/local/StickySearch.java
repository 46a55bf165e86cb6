package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.memory.AddressConsumer;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Worklist;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.qual.Address;

/**
 * Finds the movable objects that a local collection must not promote: those that reach a local sticky object, which
 * would have to become global with them (section 5.3; STICKY-NOT-PROMOTED).
 *
 * <p>It searches depth first, and stops at the first sticky or marked object. The objects on its path all reach that,
 * and are marked. Those that it has finished with do not, and are promoted at once. So no object is searched twice in a
 * collection. One that is finished after a cycle has been met may lead back to the path, and is marked as well.
 */
final class StickySearch {
    private static final long ENTERED = AreaMap.PLANNED;
    private static final long FINISHED = ENTERED << 1;

    private final HeapMemory memory;
    private final AreaMap areas;

    /** Each object on the path, followed by its next field. */
    private final Worklist path;

    private final Worklist finished;

    StickySearch(LocalHeapsContext shared) {
        memory = shared.memory();
        areas = shared.areas();
        path = new Worklist(shared.machine());
        finished = new Worklist(shared.machine());
    }

    /** Says whether a movable local object must stay local. If so, what it reaches that need not goes to {@code promote}. */
    boolean mustStay(@Address int root, AddressConsumer promote) {
        if (holdsBack(root)) {
            return true;
        }
        path.begin();
        finished.begin();
        int promotable = search(root);
        boolean stays = path.size() > 0;
        for (int index = 0; index < path.size(); index += 2) {
            setFlags(path.get(index), AreaMap.MARKED);
        }
        for (int index = 0; index < finished.size(); index++) {
            setFlags(finished.get(index), stays && index >= promotable ? AreaMap.MARKED : 0);
        }
        // Parents first, since each takes its children with it.
        for (int index = promotable - 1; stays && index >= 0; index--) {
            promote.accept(finished.get(index));
        }
        finished.end();
        path.end();
        return stays;
    }

    /** Leaves the path empty unless it ends at an object that holds back. Returns how many finished before any cycle. */
    private int search(@Address int root) {
        int acyclic = 0;
        boolean cycle = false;
        enter(root);
        while (path.size() > 0) {
            @Address int field = path.removeLast();
            @Address int object = path.get(path.size() - 1);
            if (field - object == Header.size(memory.get(object))) {
                setFlags(object, ENTERED | FINISHED);
                finished.add(path.removeLast());
                acyclic += cycle ? 0 : 1;
                continue;
            }
            path.add(Addresses.plus(field, 1));
            @Address int child = areas.skip(memory.getPointer(field));
            if (areas.isLocal(child)) {
                if (holdsBack(child)) {
                    break;
                }
                long flags = memory.get(child) & (ENTERED | FINISHED);
                cycle |= flags == ENTERED;
                if (flags == 0) {
                    enter(child);
                }
            }
        }
        return acyclic;
    }

    private boolean holdsBack(@Address int object) {
        return areas.of(object) == AreaMap.STICKY || (memory.get(object) & AreaMap.MARKED) != 0;
    }

    private void enter(@Address int object) {
        setFlags(object, ENTERED);
        path.add(object);
        path.add(Header.fieldAddress(object, memory.get(object), 0));
    }

    private void setFlags(@Address int object, long flags) {
        memory.set(object, Header.shape(memory.get(object)) | flags);
    }
}
