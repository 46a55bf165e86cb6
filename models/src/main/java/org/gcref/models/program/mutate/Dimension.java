package org.gcref.models.program.mutate;

import java.util.List;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.spec.Feature;
import org.gcref.spec.Guarantees;

/**
 * What a program can have many of. Each writes a few statements in which there are so many, and the last of them
 * matters as much as the first.
 */
public enum Dimension {
    DATA_WORDS(1 << 25, 0.001),
    FIELDS(1 << 22, 0.03),
    /** The fields of an object that is made with them, which may be born old. */
    CONSTRUCTED_FIELDS(1 << 20, 0.1),
    HEAP_WORDS(1 << 24, 0.002),
    /** Requests that are so little beyond the width of a size, or of an int, and must be refused. */
    EXCESS_WORDS(1 << 8, 0.01),

    ROOTS(1 << 18, 1),
    CHAIN(1 << 20, 1.2),
    /** A list whose links are updated thunks. */
    FORCED_CHAIN(1 << 18, 2),

    /** Objects under one, which are as many entries on a mark stack, or stores to remember. */
    CHILDREN(1 << 18, 2),
    /** Old objects that each get a pointer to a young one. */
    REMEMBERED(1 << 18, 2),
    UPDATES(1 << 18, 2),
    INDIRECTIONS(1 << 18, 1.5),
    ALLOCATIONS(1 << 20, 0.3),
    /** Objects with garbage between them. */
    HOLES(1 << 18, 2),
    COLLECTIONS(1 << 17, 20),
    THREADS(250, 200),
    /** Threads that come and go, one after another. */
    ATTACHMENTS(1 << 17, 30),
    SPARKS(1 << 18, 1.5, Feature.SPARKS),
    WEAK_POINTERS(1 << 18, 4, Feature.WEAK_POINTERS),
    FINALISERS(1 << 18, 3, Feature.FINALISERS),
    STABLE_POINTERS(1 << 18, 3, Feature.STABLE_POINTERS),
    /** Uses of one entry in the table of stable pointers. */
    HANDLE_REUSES(1 << 20, 0.3, Feature.STABLE_POINTERS),
    PINNED(1 << 12, 100, Feature.PINNING),
    COPIED_FIELDS(1 << 22, 0.1, Feature.BULK_COPY),
    /** Increments before a program moves the pointers of an array that is being traced. */
    INCREMENTS(1 << 12, 10, Feature.INCREMENTS),
    HASHES(1 << 18, 4, Feature.IDENTITY_HASHES),
    /** Objects that each have a pin, among garbage. */
    PINS(1 << 18, 6, Feature.PIN_AND_UNPIN),
    NESTED_PINS(1 << 20, 0.3, Feature.PIN_AND_UNPIN),
    /** The words between an object's header and where its only root points. */
    INTERIOR_OFFSET(1 << 22, 0.01, Feature.AMBIGUOUS_ROOTS),
    RAW_ROOTS(1 << 18, 3, Feature.AMBIGUOUS_ROOTS),
    /** Soft references, which a refused request then clears. */
    SOFT_REFERENCES(1 << 18, 6, Feature.SOFT_REFERENCES);

    /** The most that are ever asked for. */
    public final long most;

    /** What one costs, roughly, against an object that is allocated and collected a few times. */
    public final double cost;

    private final @Nullable Feature feature;

    Dimension(long most, double cost) {
        this(most, cost, null);
    }

    Dimension(long most, double cost, @Nullable Feature feature) {
        this.most = most;
        this.cost = cost;
        this.feature = feature;
    }

    /** Those that a collector supports. */
    public static List<Dimension> of(Guarantees guarantees) {
        return Stream.of(values())
                .filter(each -> each.feature == null || guarantees.features().contains(each.feature))
                .toList();
    }

    void write(ProgramWriter out, long count) {
        List<String> names = out.variables(3);
        Fragments fragments = new Fragments(out, Math.max(1, count), names.get(0), names.get(1), names.get(2));
        switch (this) {
            case DATA_WORDS -> fragments.dataWords();
            case FIELDS -> fragments.fields();
            case CONSTRUCTED_FIELDS -> fragments.constructedFields();
            case HEAP_WORDS -> fragments.heapWords();
            case EXCESS_WORDS -> fragments.excessWords();
            case ROOTS -> fragments.roots();
            case CHAIN -> fragments.chain();
            case FORCED_CHAIN -> fragments.forcedChain();
            case CHILDREN -> fragments.children();
            case REMEMBERED -> fragments.remembered();
            case UPDATES -> fragments.updates();
            case INDIRECTIONS -> fragments.indirections();
            case ALLOCATIONS -> fragments.allocations();
            case HOLES -> fragments.holes("mutable");
            case COLLECTIONS -> fragments.collections();
            case THREADS -> fragments.threads();
            case ATTACHMENTS -> fragments.attachments();
            case SPARKS -> fragments.sparks();
            case WEAK_POINTERS -> fragments.weakPointers();
            case FINALISERS -> fragments.finalisers();
            case STABLE_POINTERS -> fragments.stablePointers();
            case HANDLE_REUSES -> fragments.handleReuses();
            case PINNED -> fragments.holes("pinned");
            case COPIED_FIELDS -> fragments.copiedFields();
            case INCREMENTS -> fragments.increments();
            case HASHES -> fragments.hashes();
            case PINS -> fragments.pins();
            case NESTED_PINS -> fragments.nestedPins();
            case INTERIOR_OFFSET -> fragments.interiorOffset();
            case RAW_ROOTS -> fragments.rawRoots();
            case SOFT_REFERENCES -> fragments.softReferences();
        }
    }
}
