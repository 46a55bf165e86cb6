package org.gcref.concurrent.recopy;

import java.util.Optional;
import org.gcref.concurrent.cycles.CycleContext;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.qual.Address;

/** The monitor for the condition of section 7, before and after operation Fc (COPIES-CURRENT). */
record CopyChecks(CopyingSpace space, boolean dirtyPagesToo) {
    static final String STOPPED = "recopy.stopped";
    static final String FINISHED = "recopy.finished";

    static void register(CopyingSpace space) {
        Machine machine = space.context().machine();
        machine.monitor(Invariant.COPIES_CURRENT, STOPPED, new CopyChecks(space, false)::copiesAreCurrent);
        machine.monitor(Invariant.COPIES_CURRENT, FINISHED, new CopyChecks(space, true)::copiesAreCurrent);
    }

    private Optional<String> copiesAreCurrent() {
        CycleContext context = space.context();
        Links links = space.linksFrom(space.peekFromStart());
        for (@Address int original = links.fromStart();
                original < space.area().peekTop();
                original = Addresses.plus(original, 1)) {
            long copy = links.peek(original);
            long header = context.memory().peek(original);
            int words = copy <= 0 ? 0 : Header.isObject(header) ? Header.fullSize(header) : 1;
            for (int word = 0; word < words; word++) {
                @Address int at = Addresses.plus(original, word);
                long found = context.memory().peek(Addresses.of(copy + word));
                if (found != expected(links, header, word, context.memory().peek(at))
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

    private static long expected(Links links, long header, int word, long original) {
        if (Header.isIndirection(header)) {
            return Header.indirection(moved(links, Header.target(header)), Header.extent(header));
        }
        return word > Header.dataWords(header) ? moved(links, Addresses.of(original)) : original;
    }

    /** What no copy can hold, if the object has not been copied. */
    private static @Address int moved(Links links, @Address int pointer) {
        if (pointer == Addresses.NULL) {
            return pointer;
        }
        return Addresses.of(links.peek(pointer) == 0 ? Integer.MAX_VALUE : Math.abs(links.peek(pointer)));
    }
}
