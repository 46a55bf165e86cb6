package org.gcref.concurrent.policy.compact;

import java.util.Optional;
import java.util.function.LongPredicate;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.Addresses;
import org.gcref.spec.Header;
import org.gcref.spec.Region;
import org.gcref.spec.qual.Address;

/** The compactor's monitors. */
final class CompactionMonitors {
    private CompactionMonitors() {}

    /** REVERSAL-RESTORES: each field of a marked object is a pointer again, to null or to a marked object. */
    static Optional<String> marked(HeapMemory memory, Region objects) {
        for (@Address int at = objects.start(); at < objects.end(); ) {
            long header = memory.peek(at);
            Optional<String> fault = PointerReversalMarker.isMarked(header)
                    ? checkFields(memory, objects, at, PointerReversalMarker::isMarked)
                    : Optional.empty();
            if (fault.isPresent()) {
                return fault;
            }
            at = Addresses.plus(at, Math.max(1, Header.extent(header)));
        }
        return Optional.empty();
    }

    /** NO-THREAD-LEFT: each header is a plain one again, and each field a pointer. */
    static Optional<String> slid(HeapMemory memory, Region objects) {
        for (@Address int at = objects.start(); at < objects.end(); ) {
            long header = memory.peek(at);
            if (!Header.isObject(header) || PointerReversalMarker.isMarked(header)) {
                return Optional.of("the header at " + at + " is "
                        + (Header.isObject(header) ? "still marked" : Header.describe(header)));
            }
            Optional<String> fault = checkFields(memory, objects, at, Header::isObject);
            if (fault.isPresent()) {
                return fault;
            }
            at = Addresses.plus(at, Header.size(header));
        }
        return Optional.empty();
    }

    private static Optional<String> checkFields(
            HeapMemory memory, Region objects, @Address int object, LongPredicate isTarget) {
        long header = memory.peek(object);
        for (int field = 0; field < Header.pointers(header); field++) {
            long word = memory.peek(Header.fieldAddress(object, header, field));
            boolean inRange = word >= objects.start() && word < objects.end();
            if (word != Addresses.NULL && !(inRange && isTarget.test(memory.peek(memory.addressIn(word))))) {
                return Optional.of("field " + field + " of the object at " + object + " (" + Header.describe(header)
                        + ") holds 0x" + Long.toHexString(word) + ", which is no live object");
            }
        }
        return Optional.empty();
    }
}
