package org.gcref.concurrent.policy.replicating;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/**
 * The forwarding links, one for each word of from-space. They lie apart from the objects, where mutators never look and
 * where writing one dirties nothing. An updated thunk that was never copied links, negated, to the copy of its value.
 *
 * @param table where the link of from-space's first word is
 */
public record ForwardingTable(
        HeapMemory memory, @Address int fromStart, @Address int table) {
    private @Address int entry(@Address int original) {
        return Addresses.plus(table, original - fromStart);
    }

    /** Clears the links of this many words. */
    public void clear(int words) {
        memory.clear(table, words);
    }

    /** The copy that a pointer should lead to; null if there is none yet. */
    public @Address int follow(@Address int pointer) {
        @Address int link = memory.getPointer(entry(pointer));
        return link < 0 ? -link : link;
    }

    /** The copy of the object that starts at an address; null if no copied object does. */
    @Address
    int copyOf(@Address int original) {
        @Address int link = memory.getPointer(entry(original));
        return link < 0 ? Addresses.NULL : link;
    }

    void setCopy(@Address int original, @Address int copy) {
        memory.set(entry(original), copy);
    }

    void setAlias(@Address int indirection, @Address int copy) {
        memory.set(entry(indirection), -copy);
    }

    /** The link as it is stored. */
    @Address
    int peek(@Address int original) {
        return memory.peekPointer(entry(original));
    }
}
