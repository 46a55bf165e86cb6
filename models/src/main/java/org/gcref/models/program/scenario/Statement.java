package org.gcref.models.program.scenario;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gcref.reference.Strength;
import org.gcref.spec.Feature;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;

/** One parsed statement. */
sealed interface Statement {
    /** The feature that each kind of statement needs, where that does not depend on its operands. */
    Map<Class<?>, Feature> FEATURES = Map.ofEntries(
            Map.entry(Spark.class, Feature.SPARKS),
            Map.entry(TakeSpark.class, Feature.SPARKS),
            Map.entry(AllocateWeak.class, Feature.WEAK_POINTERS),
            Map.entry(Deref.class, Feature.WEAK_POINTERS),
            Map.entry(Finalise.class, Feature.FINALISERS),
            Map.entry(TakeFinalised.class, Feature.FINALISERS),
            Map.entry(MakeStable.class, Feature.STABLE_POINTERS),
            Map.entry(LookUp.class, Feature.STABLE_POINTERS),
            Map.entry(Free.class, Feature.STABLE_POINTERS),
            Map.entry(ExpectFreed.class, Feature.STABLE_POINTERS),
            Map.entry(Copy.class, Feature.BULK_COPY),
            Map.entry(Swap.class, Feature.COMPARE_AND_SWAP),
            Map.entry(Hash.class, Feature.IDENTITY_HASHES),
            Map.entry(Pin.class, Feature.PIN_AND_UNPIN),
            Map.entry(Unpin.class, Feature.PIN_AND_UNPIN),
            Map.entry(Ambiguous.class, Feature.AMBIGUOUS_ROOTS),
            Map.entry(Noise.class, Feature.AMBIGUOUS_ROOTS),
            Map.entry(Step.class, Feature.INCREMENTS),
            Map.entry(ExpectCleared.class, Feature.PHANTOM_REFERENCES));

    int line();

    /** What a collector must have to run this statement. */
    default Optional<Feature> feature() {
        return Optional.ofNullable(FEATURES.get(getClass()));
    }

    /** One that puts something in a variable, unless it fails. */
    sealed interface Assigning extends Statement {
        int to();
    }

    /** What an allocation does about lack of memory. */
    enum Exhaustion {
        FAILS,
        EXPECTED,
        ALLOWED;

        boolean mayFail() {
            return this != FAILS;
        }
    }

    record Assign(int line, int to, Operand from) implements Assigning {}

    record Drop(int line, List<Integer> slots) implements Statement {}

    record AllocateMutable(int line, int to, long pointers, long dataWords, boolean pinned, Exhaustion exhaustion)
            implements Assigning {
        @Override
        public Optional<Feature> feature() {
            return pinned ? Optional.of(Feature.PINNING) : Optional.empty();
        }
    }

    record Allocate(int line, int to, Kind kind, List<Operand> fields, List<Long> data, Exhaustion exhaustion)
            implements Assigning {}

    record Store(int line, Operand object, int field, Operand value) implements Statement {}

    /** Makes something in the slot {@code held}, and stores it unless that was refused. */
    record StoreNew(int line, Statement maker, int held, Store store) implements Statement {
        @Override
        public Optional<Feature> feature() {
            return maker.feature();
        }
    }

    record StoreData(int line, Operand object, int index, Datum value) implements Statement {}

    record Update(int line, Operand thunk, Operand value, boolean mayLose) implements Statement {}

    record Spark(int line, Operand object) implements Statement {}

    record TakeSpark(int line, int to) implements Assigning {}

    record AllocateWeak(int line, int to, Operand key, Operand value, Exhaustion exhaustion) implements Assigning {}

    record Deref(int line, int to, Operand weak) implements Assigning {}

    record Finalise(int line, Operand object) implements Statement {}

    record TakeFinalised(int line, int to) implements Assigning {}

    /** Stores the handle of a new stable pointer in a data word. */
    record MakeStable(int line, Operand holder, int index, Operand object) implements Statement {}

    record LookUp(int line, int to, Datum handle) implements Assigning {}

    record Free(int line, Datum handle) implements Statement {}

    record ExpectFreed(int line, Datum handle) implements Statement {}

    record AllocateReference(int line, int to, Strength strength, Operand referent, Exhaustion exhaustion)
            implements Assigning {
        @Override
        public Optional<Feature> feature() {
            return Optional.of(strength == Strength.SOFT ? Feature.SOFT_REFERENCES : Feature.PHANTOM_REFERENCES);
        }
    }

    record ExpectCleared(int line, Operand reference, boolean cleared) implements Statement {}

    /** A pointer field of the object that a path leads to. */
    record Field(Operand object, int index) {}

    record Copy(int line, int count, Field from, Field to) implements Statement {}

    record Swap(int line, int to, Field field, Operand expected, Operand value) implements Assigning {}

    /** Stores an object's hash in a data word. */
    record Hash(int line, Operand holder, int index, Operand object) implements Statement {}

    record Pin(int line, Operand object, Exhaustion exhaustion) implements Statement {}

    record Unpin(int line, Operand object) implements Statement {}

    record Ambiguous(int line, int variable, Operand object, int offset) implements Statement {}

    /** Each such statement has a raw root to itself, by its number. */
    record Noise(int line, int number, long word) implements Statement {}

    record Step(int line) implements Statement {}

    record Collect(int line, Scope scope) implements Statement {}

    record CollectAs(int line, String kind) implements Statement {}

    record Fill(int line, int to, long pointers, long dataWords) implements Assigning {}

    record Idle(int line) implements Statement {}

    record ExpectSame(int line, Operand left, Operand right, boolean equal) implements Statement {}

    record Compare(int line, Operand left, Operand right) implements Statement {}

    record CompareData(int line, Datum left, Datum right) implements Statement {}

    record ExpectData(int line, Datum left, Datum right, boolean equal) implements Statement {}

    record Await(int line, Datum left, Datum right) implements Statement {}

    record ExpectLive(int line, long objects) implements Statement {}

    record Repeat(int line, long times, List<Statement> body) implements Statement {}

    /** A run of adjacent thread blocks. */
    record Threads(int line, List<List<Statement>> bodies) implements Statement {}
}
