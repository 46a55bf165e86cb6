package org.gcref.concurrent.policy.replicating;

import java.util.Optional;
import org.gcref.concurrent.plan.concurrent.ConcurrentContext;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** The monitor for the condition of section 7, before and after operation Fc (COPIES-CURRENT). */
record ReplicationMonitors(ReplicatingPlan plan, boolean dirtyPagesToo) {
    static final String STOPPED = "recopy.stopped";
    static final String FINISHED = "recopy.finished";

    static void register(ReplicatingPlan plan) {
        Machine machine = plan.context().machine();
        machine.monitor(Invariant.COPIES_CURRENT, STOPPED, new ReplicationMonitors(plan, false)::copiesAreCurrent);
        machine.monitor(Invariant.COPIES_CURRENT, FINISHED, new ReplicationMonitors(plan, true)::copiesAreCurrent);
    }

    private Optional<String> copiesAreCurrent() {
        ConcurrentContext context = plan.context();
        ForwardingTable forwarding = plan.forwardingFrom(plan.peekFromStart());
        for (@Address int original = forwarding.fromStart();
                original < plan.area().peekTop();
                original = Addresses.plus(original, 1)) {
            @Address int copy = forwarding.peek(original);
            long header = context.memory().peek(original);
            int words = copy <= 0 ? 0 : Header.isObject(header) ? Header.fullSize(header) : 1;
            for (int word = 0; word < words; word++) {
                @Address int at = Addresses.plus(original, word);
                long found = context.memory().peek(Addresses.plus(copy, word));
                if (found != expected(forwarding, header, word, at)
                        && (dirtyPagesToo
                                || !context.dirty().peekDirty(context.pages().pageOf(at)))) {
                    return Optional.of("word " + word + " of the object at " + original + " (" + Header.describe(header)
                            + ") holds " + context.memory().peek(at) + ", but its copy at " + copy + " has " + found
                            + (dirtyPagesToo ? "" : ", and its page is clean"));
                }
            }
        }
        return Optional.empty();
    }

    private static long expected(ForwardingTable forwarding, long header, int word, @Address int original) {
        if (Header.isIndirection(header)) {
            return Header.indirection(moved(forwarding, Header.target(header)), Header.extent(header));
        }
        return word > Header.dataWords(header)
                ? moved(forwarding, forwarding.memory().peekPointer(original))
                : forwarding.memory().peek(original);
    }

    /** What no copy can hold, if the object has not been copied. */
    private static @Address int moved(ForwardingTable forwarding, @Address int pointer) {
        if (pointer == Addresses.NULL) {
            return pointer;
        }
        @Address int link = forwarding.peek(pointer);
        return link == Addresses.NULL ? forwarding.memory().end() : link < 0 ? -link : link;
    }
}
