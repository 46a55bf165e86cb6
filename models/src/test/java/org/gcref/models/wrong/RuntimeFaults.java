package org.gcref.models.wrong;

import java.util.List;
import org.gcref.spec.Addresses;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Layout;
import org.gcref.spec.Mutator;
import org.gcref.spec.Region;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Words;

/** Mistakes around the copying: in the mutator, the spaces and the safepoints. */
final class RuntimeFaults {
    private RuntimeFaults() {}

    static List<Fault> all() {
        Collector cheney = Sabotage.named("cheney");
        return List.of(
                new Fault(
                        "compares without following indirections",
                        Invariant.READS_SEE_WRITES,
                        10,
                        Sabotage.mutator(
                                "same",
                                mutator -> (slots, real) -> peek(mutator, slots[0]) == peek(mutator, slots[1]))),
                new Fault(
                        "loads the wrong field",
                        Invariant.READS_SEE_WRITES,
                        10,
                        Sabotage.mutator(
                                "load", mutator -> (given, real) -> real.apply(new Object[] {given[0], given[1], 0}))),
                new Fault(
                        "loses a store among threads",
                        Invariant.READS_SEE_WRITES,
                        10,
                        Sabotage.mutator(
                                "storeData",
                                mutator -> (given, real) ->
                                        Thread.currentThread().getName().contains("thread")
                                                ? null
                                                : real.apply(given))),
                new Fault(
                        "cuts a size to 32 bits",
                        Invariant.CONTENTS_PRESERVED,
                        10,
                        Sabotage.mutator(
                                "allocateMutable",
                                mutator -> (given, real) ->
                                        real.apply(new Object[] {given[0], given[1], (long) (int) (long) given[2]}))),
                new Fault(
                        "ignores a request to collect",
                        Invariant.COLLECTS_ON_REQUEST,
                        10,
                        Sabotage.mutator("collect", mutator -> (given, real) -> null)),
                new Fault(
                        "never says that a collection has ended",
                        Invariant.COLLECTS_ON_REQUEST,
                        10,
                        Sabotage.observer("cheney", "afterCollection", (given, real) -> null)),
                new Fault(
                        "disowns its layout",
                        Invariant.EXACT_LAYOUT,
                        10,
                        Sabotage.observer(
                                "cheney",
                                "afterCollection",
                                (given, real) -> real.apply(new Object[] {Layout.UNSPECIFIED}))),
                new Fault(
                        "forgets the odd word",
                        Invariant.WORDS_ACCOUNTED,
                        10,
                        Sabotage.view(
                                "regions",
                                (given, real) -> ((List<?>) real.apply(given))
                                        .stream()
                                                .filter(region -> ((Region) region).use() != Region.Use.WASTE)
                                                .toList())),
                new Fault(
                        "forgets an updated thunk's size",
                        Invariant.HEAP_WALKABLE,
                        10,
                        Sabotage.seam(
                                "cheney",
                                Words.class,
                                "heap",
                                "compareAndSet",
                                heap -> (given, real) -> real.apply(new Object[] {
                                    given[0], given[1], Header.indirection(Header.target((long) given[2]), 1)
                                }))),
                new Fault(
                        "allocates in the words that elision saved",
                        Invariant.ROOM_TO_COPY,
                        10,
                        allocatesInSavedWords()),
                new Fault(
                        "promises more than half",
                        Invariant.SHARE_HONOURED,
                        10,
                        new Sabotage.Wrong(
                                cheney,
                                half -> Guarantees.of(51, Layout.BREADTH_FIRST).withMinimumWords(2),
                                cheney::open)),
                new Fault(
                        "does not wait for the other mutators",
                        Invariant.WORLD_STOPPED,
                        14,
                        Sabotage.seam(
                                "cheney",
                                Signal.class,
                                "all mutators stopped",
                                "await",
                                signal -> (given, real) -> null)),
                new Fault(
                        "does not wake the other mutators",
                        Invariant.TERMINATES,
                        14,
                        Sabotage.seam(
                                "cheney", Signal.class, "world restarted", "wake", signal -> (given, real) -> null)),
                new Fault("hands out buffers without a CAS", null, 24, Sabotage.tornCas("cheney", "allocation")));
    }

    private static int peek(Mutator mutator, Object slot) {
        return (int) slot == Mutator.NULL ? Addresses.NULL : mutator.peek((int) slot);
    }

    private static Collector allocatesInSavedWords() {
        return new Sabotage.Wrong(Sabotage.named("tail-compact"), (machine, words, settings, observer) -> {
            int half = words / 2;
            // The area's limits, moved up to the end of the half that its top lies in.
            return Sabotage.seam(
                            "tail-compact",
                            Words.class,
                            "allocation",
                            "set",
                            area -> (given, real) -> real.apply(
                                    (int) given[0] == 0
                                            ? given
                                            : new Object[] {
                                                given[0], (long) given[1] <= 1 + half ? 1L + half : 1L + 2L * half
                                            }))
                    .open(machine, words, settings, observer);
        });
    }
}
