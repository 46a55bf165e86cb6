package org.gcref.models.program.scenario;

import java.util.function.IntConsumer;
import java.util.function.IntToLongFunction;
import java.util.function.LongConsumer;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.program.UnmetExpectation;

/** Runs the statements that need a feature of the collector. */
final class FeatureInterpreter {
    private final Operations mutator;
    private final Operands operands;

    private final FeatureOperations features;

    FeatureInterpreter(Operations mutator, Operands operands) {
        this.mutator = mutator;
        this.operands = operands;

        features = mutator.features();
    }

    void run(Statement statement) {
        if (statement instanceof Statement.Spark s) {
            on(s.object(), "a spark is an object", features::spark);
        } else if (statement instanceof Statement.TakeSpark s) {
            features.takeSpark(s.to());
        } else if (statement instanceof Statement.AllocateWeak s) {
            int key = operands.evaluate(s.key());
            int value = operands.evaluate(s.value());
            operands.use(
                    s.key(),
                    "a key is a mutable object, or a thunk if the collector has thunk keys",
                    () -> operands.checkAllocation(
                            features.allocateWeak(
                                    s.to(), key, value, s.exhaustion().mayFail()),
                            s.exhaustion()));
        } else if (statement instanceof Statement.Deref s) {
            int weak = operands.object(s.weak());
            operands.use(s.weak(), "make one with w = weak KEY VALUE", () -> features.deref(s.to(), weak));
        } else if (statement instanceof Statement.Finalise s) {
            on(s.object(), "only a mutable object can have a finaliser", features::addFinaliser);
        } else if (statement instanceof Statement.TakeFinalised s) {
            features.takeFinalised(s.to());
        } else if (statement instanceof Statement.MakeStable s) {
            storeResult(
                    s.holder(), s.index(), s.object(), "a stable pointer stands for an object", features::makeStable);
        } else if (statement instanceof Statement.LookUp s) {
            useHandle(s.handle(), handle -> features.lookUpStable(s.to(), handle));
        } else if (statement instanceof Statement.Free s) {
            useHandle(s.handle(), features::freeStable);
        } else if (statement instanceof Statement.ExpectFreed s) {
            expectFreed(s.handle());
        } else if (statement instanceof Statement.AllocateReference s) {
            on(
                    s.referent(),
                    "a reference is to an object",
                    slot -> operands.checkAllocation(
                            features.allocateReference(
                                    s.to(), slot, s.strength(), s.exhaustion().mayFail()),
                            s.exhaustion()));
        } else if (statement instanceof Statement.ExpectCleared s) {
            expectCleared(s);
        } else if (statement instanceof Statement.Copy s) {
            copy(s);
        } else if (statement instanceof Statement.Swap s) {
            swap(s);
        } else if (statement instanceof Statement.Hash s) {
            storeResult(s.holder(), s.index(), s.object(), "only a mutable object has a hash", features::identityHash);
        } else if (statement instanceof Statement.Pin s) {
            on(
                    s.object(),
                    "any object but a thunk can be pinned",
                    slot -> operands.checkAllocation(
                            features.pin(slot), s.exhaustion(), "there is no room to hold the object still"));
        } else if (statement instanceof Statement.Unpin s) {
            on(s.object(), "each unpin undoes one pin", features::unpin);
        } else if (statement instanceof Statement.Ambiguous s) {
            on(
                    s.object(),
                    "the offset counts from 0, which is the header",
                    slot -> operands.ambiguous.make(s.variable(), slot, s.offset()));
        } else if (statement instanceof Statement.Noise s) {
            operands.ambiguous.noise(s.number(), s.word());
        } else if (statement instanceof Statement.AllocateMutable s) {
            operands.checkAllocation(features.allocatePinned(s.to(), s.pointers(), s.dataWords()), s.exhaustion());
        } else if (statement instanceof Statement.Step) {
            features.step();
        } else {
            throw new IllegalArgumentException("no meaning for " + statement);
        }
    }

    private void useHandle(Datum handle, LongConsumer operation) {
        long number = operands.evaluate(handle);
        try {
            operation.accept(number);
        } catch (IllegalUse e) {
            throw operands.mistakeOrRace(
                    operands.spell(handle) + " " + e.getMessage(),
                    "make one with x:0 = stable POINTER, and free it once");
        }
    }

    private void expectFreed(Datum handle) {
        long number = operands.evaluate(handle);
        try {
            features.lookUpStable(operands.temporary(), number);
        } catch (IllegalUse refused) {
            return;
        }
        throw new UnmetExpectation("expected " + operands.spell(handle) + " to be freed, but it is in use");
    }

    private void copy(Statement.Copy s) {
        int source = operands.object(s.from().object());
        int target = operands.object(s.to().object());
        String hint = "a copy goes from the fields of a mutable or immutable object to those of a mutable one";
        operands.use(
                s.from().object(),
                hint,
                () -> features.checkSource(source, s.from().index(), s.count()));
        operands.use(
                s.to().object(),
                hint,
                () -> features.copyFields(source, s.from().index(), target, s.to().index(), s.count()));
    }

    private void swap(Statement.Swap s) {
        int object = operands.object(s.field().object());
        int expected = operands.evaluate(s.expected());
        int value = operands.evaluate(s.value());
        operands.use(s.expected(), "a swap expects a mutable object, or null", () -> features.checkExpected(expected));
        operands.use(
                s.field().object(),
                Operands.FIELD_HINT,
                () -> features.compareAndSwap(s.to(), object, s.field().index(), expected, value));
    }

    /** Stores a number that an operation on an object gives. */
    private void storeResult(Operand holder, int index, Operand object, String hint, IntToLongFunction operation) {
        int target = operands.object(holder);
        int slot = operands.evaluate(object);
        operands.use(object, hint, () -> {
            long number = operation.applyAsLong(slot);
            operands.use(holder, Operands.FIELD_HINT, () -> mutator.storeData(target, index, number));
        });
    }

    /** Makes an operation on what a path leads to. */
    private void on(Operand object, String hint, IntConsumer operation) {
        int slot = operands.evaluate(object);
        operands.use(object, hint, () -> operation.accept(slot));
    }

    private void expectCleared(Statement.ExpectCleared s) {
        on(s.reference(), "make one with p = phantom POINTER", slot -> {
            if (features.isCleared(slot) != s.cleared()) {
                throw new UnmetExpectation("expected " + operands.spell(s.reference()) + (s.cleared() ? "" : " not")
                        + " to be cleared, but it is" + (s.cleared() ? " not" : ""));
            }
        });
    }
}
