package org.gcref.models.program.scenario;

import java.util.List;
import java.util.Optional;
import org.gcref.spec.Feature;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;

/** One parsed statement. */
sealed interface Statement {
    int line();

    /** What a collector must have to run this statement. */
    default Optional<Feature> feature() {
        if (this instanceof StoreNew made) {
            return made.maker().feature();
        }
        if (this instanceof Spark || this instanceof TakeSpark) {
            return Optional.of(Feature.SPARKS);
        }
        if (this instanceof AllocateWeak || this instanceof Deref) {
            return Optional.of(Feature.WEAK_POINTERS);
        }
        if (this instanceof Finalise || this instanceof TakeFinalised) {
            return Optional.of(Feature.FINALISERS);
        }
        if (this instanceof MakeStable
                || this instanceof LookUp
                || this instanceof Free
                || this instanceof ExpectFreed) {
            return Optional.of(Feature.STABLE_POINTERS);
        }
        return this instanceof AllocateMutable mutable && mutable.pinned()
                ? Optional.of(Feature.PINNING)
                : Optional.empty();
    }

    /** What an allocation does about lack of memory. */
    enum Exhaustion {
        FAILS,
        EXPECTED,
        ALLOWED
    }

    record Assign(int line, int to, Operand from) implements Statement {}

    record Drop(int line, List<Integer> slots) implements Statement {}

    record AllocateMutable(int line, int to, long pointers, long dataWords, boolean pinned, Exhaustion exhaustion)
            implements Statement {}

    record Allocate(int line, int to, Kind kind, List<Operand> fields, List<Long> data, Exhaustion exhaustion)
            implements Statement {}

    record Store(int line, Operand object, int field, Operand value) implements Statement {}

    /** Makes something in the slot {@code held}, and stores it unless that was refused. */
    record StoreNew(int line, Statement maker, int held, Store store) implements Statement {}

    record StoreData(int line, Operand object, int index, Datum value) implements Statement {}

    record Update(int line, Operand thunk, Operand value, boolean mayLose) implements Statement {}

    record Spark(int line, Operand object) implements Statement {}

    record TakeSpark(int line, int to) implements Statement {}

    record AllocateWeak(int line, int to, Operand key, Operand value, Exhaustion exhaustion) implements Statement {}

    record Deref(int line, int to, Operand weak) implements Statement {}

    record Finalise(int line, Operand object) implements Statement {}

    record TakeFinalised(int line, int to) implements Statement {}

    /** Stores the handle of a new stable pointer in a data word. */
    record MakeStable(int line, Operand holder, int index, Operand object) implements Statement {}

    record LookUp(int line, int to, Datum handle) implements Statement {}

    record Free(int line, Datum handle) implements Statement {}

    record ExpectFreed(int line, Datum handle) implements Statement {}

    record Collect(int line, Scope scope) implements Statement {}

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
