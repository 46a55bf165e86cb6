package org.gcref.models.program.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.oracle.heap.Census;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Kind;
import org.gcref.spec.Scope;

/** The operations of a collector in this JVM, under the oracle. */
record CheckedOperations(CheckedMutator mutator, FeatureOperations features) implements Operations {
    CheckedOperations(CheckedMutator mutator) {
        this(mutator, new CheckedFeatureOperations(mutator));
    }

    @Override
    public Guarantees guarantees() {
        return mutator.heap().guarantees();
    }

    @Override
    public void at(int line) {
        mutator.at(line);
    }

    @Override
    public int line() {
        return mutator.line();
    }

    @Override
    public void skip() {
        mutator.skip();
    }

    @Override
    public boolean allocateMutable(int to, long pointers, long dataWords, boolean mayFail) {
        return mutator.allocateMutable(to, pointers, dataWords);
    }

    @Override
    public boolean allocate(int to, Kind kind, int[] fields, long[] data, boolean mayFail) {
        return mutator.allocate(to, kind, fields, data);
    }

    @Override
    public void copy(int to, int from) {
        mutator.copy(to, from);
    }

    @Override
    public void load(int to, int object, int field) {
        mutator.load(to, object, field);
    }

    @Override
    public void store(int object, int field, int value) {
        mutator.store(object, field, value);
    }

    @Override
    public long loadData(int object, int index) {
        return mutator.loadData(object, index);
    }

    @Override
    public void storeData(int object, int index, long value) {
        mutator.storeData(object, index, value);
    }

    @Override
    public void update(int thunk, int value) {
        mutator.update(thunk, value);
    }

    @Override
    public boolean same(int first, int second) {
        return mutator.same(first, second);
    }

    @Override
    public boolean isNull(int slot) {
        return mutator.isNull(slot);
    }

    @Override
    public Census collect(Scope scope) {
        return mutator.collect(scope);
    }

    @Override
    public void collectAs(String kind) {
        throw new IllegalUse("has no kinds of collection of its own");
    }

    @Override
    public void idle() {
        mutator.idleAndResume();
    }

    @Override
    public boolean isFair() {
        return mutator.heap().isFair();
    }

    @Override
    public boolean spinUntil(BooleanSupplier operations) {
        return mutator.spinUntil(operations);
    }

    @Override
    public void runThreads(List<Consumer<Operations>> bodies) {
        List<Consumer<CheckedMutator>> checked = new ArrayList<>();
        bodies.forEach(body -> checked.add(child -> body.accept(new CheckedOperations(child))));
        mutator.heap().runThreads(mutator, checked);
    }
}
