package org.gcref.reference;

import org.gcref.spec.Collector;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** The reference as a collector like any other, so that scenarios and heap dumps run on it alone. */
public final class ReferenceCollector implements Collector {
    @Override
    public String name() {
        return "reference";
    }

    @Override
    public String summary() {
        return "The definition: keeps what is reachable, as plain Java objects.";
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(100, Layout.BREADTH_FIRST)
                .singleThreaded()
                .refusingMisuse()
                .withFeatures(
                        Feature.SPARKS,
                        Feature.WEAK_POINTERS,
                        Feature.FINALISERS,
                        Feature.STABLE_POINTERS,
                        Feature.BULK_COPY,
                        Feature.COMPARE_AND_SWAP,
                        Feature.IDENTITY_HASHES,
                        Feature.INCREMENTS,
                        Feature.SOFT_REFERENCES,
                        Feature.PHANTOM_REFERENCES,
                        Feature.THUNK_KEYS);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        return new ReferenceHeap(words, observer);
    }
}
