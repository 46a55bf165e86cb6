package org.gcref.models.scenario;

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
        return this instanceof Spark || this instanceof TakeSpark ? Optional.of(Feature.SPARKS) : Optional.empty();
    }

    /** What an allocation does about lack of memory. */
    enum Exhaustion {
        FAILS,
        EXPECTED,
        ALLOWED
    }

    record Assign(int line, int to, Operand from) implements Statement {}

    record Drop(int line, List<Integer> slots) implements Statement {}

    record AllocateMutable(int line, int to, long pointers, long dataWords, Exhaustion exhaustion)
            implements Statement {}

    record Allocate(int line, int to, Kind kind, List<Operand> fields, List<Long> data, Exhaustion exhaustion)
            implements Statement {}

    record Store(int line, Operand object, int field, Operand value) implements Statement {}

    record StoreData(int line, Operand object, int index, Datum value) implements Statement {}

    record Update(int line, Operand thunk, Operand value, boolean mayLose) implements Statement {}

    record Spark(int line, Operand object) implements Statement {}

    record TakeSpark(int line, int to) implements Statement {}

    record Collect(int line, Scope scope) implements Statement {}

    record ExpectSame(int line, Operand left, Operand right, boolean equal) implements Statement {}

    record ExpectData(int line, Datum left, Datum right, boolean equal) implements Statement {}

    record ExpectLive(int line, long objects) implements Statement {}

    record Repeat(int line, long times, List<Statement> body) implements Statement {}

    /** A run of adjacent thread blocks. */
    record Threads(int line, List<List<Statement>> bodies) implements Statement {}
}
