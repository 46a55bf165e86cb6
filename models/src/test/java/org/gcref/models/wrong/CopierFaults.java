package org.gcref.models.wrong;

import java.util.List;
import java.util.stream.IntStream;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.Header;
import org.gcref.spec.Invariant;
import org.gcref.spec.Kind;

/** Mistakes in the copying itself. */
final class CopierFaults {
    static final Fault LOSES = new Fault(
            "does not scavenge the second field",
            Invariant.NOTHING_LOST,
            10,
            Sabotage.copier((machine, memory, from, to) -> new NaiveCopier(machine, memory, from, to) {
                @Override
                IntStream fields(long header) {
                    return super.fields(header).filter(field -> field != 1);
                }
            }));

    private CopierFaults() {}

    static List<Fault> all() {
        return List.of(
                LOSES,
                new Fault(
                        "does not forward one-word objects",
                        Invariant.SHARING_PRESERVED,
                        10,
                        Sabotage.copier((machine, memory, from, to) -> new NaiveCopier(machine, memory, from, to) {
                            @Override
                            void forward(int object, int copy, long header) {
                                if (Header.size(header) > 1) {
                                    super.forward(object, copy, header);
                                }
                            }
                        })),
                new Fault(
                        "scavenges from right to left",
                        Invariant.EXACT_LAYOUT,
                        10,
                        Sabotage.copier((machine, memory, from, to) -> new NaiveCopier(machine, memory, from, to) {
                            @Override
                            IntStream fields(long header) {
                                return super.fields(header).map(field -> Header.pointers(header) - 1 - field);
                            }
                        })),
                afterCopying("cuts data to 32 bits", Invariant.CONTENTS_PRESERVED, (memory, copy, header) -> {
                    if (Header.dataWords(header) > 0) {
                        memory.set(copy + 1, memory.get(copy + 1) & 0xFFFF_FFFFL);
                    }
                }),
                afterCopying("elides a mutable tail", Invariant.MUTABLE_KEEPS_TAIL, (memory, copy, header) -> {
                    if (Header.is(header, Kind.MUTABLE) && Header.pointers(header) > 0) {
                        memory.set(copy, Header.withTailElided(header));
                    }
                }),
                afterCopying(
                        "reads past a copy",
                        Invariant.NO_USE_AFTER_FREE,
                        (memory, copy, header) -> memory.get(Math.min(memory.size(), copy + Header.size(header)))),
                afterCopying("throws on a thunk", Invariant.NO_CRASH, (memory, copy, header) -> {
                    if (Header.is(header, Kind.THUNK)) {
                        throw new ArrayIndexOutOfBoundsException(copy);
                    }
                }),
                afterCopying("waits for ever on a thunk", Invariant.TERMINATES, (memory, copy, header) -> {
                    while (Header.is(memory.getAcquire(copy), Kind.THUNK)
                            && !Thread.currentThread().isInterrupted()) {
                        Thread.onSpinWait();
                    }
                }),
                new Fault(
                        "keeps the first object",
                        Invariant.NOTHING_EXTRA,
                        10,
                        Sabotage.copier((machine, memory, from, to) -> new NaiveCopier(machine, memory, from, to) {
                            @Override
                            protected void scavenge() {
                                evacuate(fromStart);
                                super.scavenge();
                            }
                        })),
                new Fault(
                        "lends itself to a second thread",
                        Invariant.SINGLE_OWNER,
                        10,
                        Sabotage.copier((on, memory, from, to) -> new NaiveCopier(on, memory, from, to) {
                            @Override
                            protected void scavenge() {
                                machine.spawn("helper", () -> machine.own(this)).join();
                                super.scavenge();
                            }
                        })));
    }

    private interface AfterCopying {
        void run(HeapMemory memory, int copy, long header);
    }

    private static Fault afterCopying(String name, Invariant invariant, AfterCopying fault) {
        return new Fault(
                name,
                invariant,
                10,
                Sabotage.copier((machine, heap, from, to) -> new NaiveCopier(machine, heap, from, to) {
                    @Override
                    void forward(int object, int copy, long header) {
                        fault.run(memory, copy, header);
                        super.forward(object, copy, header);
                    }
                }));
    }
}
