package org.gcref.models.program.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.CheckedFeatures;
import org.gcref.models.oracle.CheckedMutator;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.OutOfRoom;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.SettingsException;

/** Runs a scenario's statements on one mutator. */
final class Interpreter {
    private static final String FIELD_HINT = "fields count from 0, and only a mutable object can be stored to";

    private final Scenario scenario;
    private final CheckedMutator mutator;
    private final CheckedFeatures features;
    private final boolean inThread;

    /** How many temporary slots the current statement has filled. They are roots, so each statement clears its own. */
    private int temporaries;

    /** What the last full collection left, as long as the program has only looked at it since. */
    private @Nullable Census justCollected;

    /** Whether the last allocation was refused. */
    private boolean refused;

    Interpreter(Scenario scenario, CheckedMutator mutator, boolean inThread) {
        this.scenario = scenario;
        this.mutator = mutator;
        this.inThread = inThread;
        features = new CheckedFeatures(mutator);
    }

    void run(List<Statement> block) {
        for (Statement statement : block) {
            mutator.at(statement.line());
            if (statement instanceof Statement.Repeat repeat) {
                for (long pass = 0; pass < repeat.times() && !repeat.body().isEmpty(); pass++) {
                    run(repeat.body());
                }
            } else {
                perform(statement);
            }
            clearTemporaries();
        }
    }

    private void perform(Statement statement) {
        try {
            if (!expect(statement)) {
                boolean looks = statement instanceof Statement.Deref
                        || statement instanceof Statement.LookUp
                        || statement instanceof Statement.Compare;
                justCollected = looks ? justCollected : null;
                change(statement);
            }
        } catch (Mistake | OutOfRoom e) {
            if (!scenario.isLenient() || statement instanceof Statement.Await) {
                throw e;
            }
            // A loop of nothing but mistakes is no hang of the collector's.
            mutator.skip();
        }
    }

    private void clearTemporaries() {
        while (temporaries > 0) {
            mutator.copy(scenario.variables() + --temporaries, Mutator.NULL);
        }
    }

    private void await(Statement.Await s) {
        if (!mutator.heap().isFair()) {
            throw mistake(
                    "the explorer cannot follow 'await'", "use gcref run, with --schedule for a repeatable order");
        }
        boolean others = inThread && mutator.heap().guarantees().threads();
        boolean ended = mutator.spinUntil(() -> {
            boolean equal = evaluate(s.left()) == evaluate(s.right());
            clearTemporaries();
            if (!equal && inThread && !others) {
                throw new SettingsException("this collector runs its threads one after another, so the 'await' at line "
                        + s.line() + " cannot end");
            }
            if (!equal && !others) {
                throw unmet(spell(s.left()), true, spell(s.right()), "no other thread is running to make it so");
            }
            return equal;
        });
        if (!ended) {
            throw mistake(
                    "this 'await' can never end: every other thread has ended, or is waiting too",
                    "store the value in another thread, before that thread's own 'await'");
        }
    }

    private void change(Statement statement) {
        if (statement instanceof Statement.Allocate s) {
            allocate(s);
        } else if (statement instanceof Statement.AllocateMutable s) {
            checkAllocation(
                    s.pinned()
                            ? features.allocatePinned(s.to(), s.pointers(), s.dataWords())
                            : mutator.allocateMutable(s.to(), s.pointers(), s.dataWords()),
                    s.exhaustion());
        } else if (statement instanceof Statement.Assign s) {
            mutator.copy(s.to(), evaluate(s.from()));
        } else if (statement instanceof Statement.Drop s) {
            s.slots().forEach(slot -> mutator.copy(slot, Mutator.NULL));
        } else if (statement instanceof Statement.Store s) {
            int object = object(s.object());
            int value = evaluate(s.value());
            use(s.object(), FIELD_HINT, () -> mutator.store(object, s.field(), value));
        } else if (statement instanceof Statement.StoreNew s) {
            storeNew(s);
        } else if (statement instanceof Statement.StoreData s) {
            int object = object(s.object());
            long value = evaluate(s.value());
            use(s.object(), FIELD_HINT, () -> mutator.storeData(object, s.index(), value));
        } else if (statement instanceof Statement.Update s) {
            int thunk = evaluate(s.thunk());
            int value = evaluate(s.value());
            String hint = "a thunk is updated once, to another object, and then stands for that object";
            use(s.thunk(), hint, () -> {
                try {
                    mutator.update(thunk, value);
                } catch (IllegalUse e) {
                    if (!s.mayLose() || mutator.isNull(thunk) || mutator.isNull(value)) {
                        throw e;
                    }
                }
            });
        } else if (statement instanceof Statement.Compare s) {
            same(s.left(), s.right());
        } else if (statement instanceof Statement.CompareData s) {
            evaluate(s.left());
            evaluate(s.right());
        } else if (statement instanceof Statement.Await s) {
            await(s);
        } else if (statement instanceof Statement.Collect s) {
            Census census = mutator.collect(s.scope());
            justCollected = s.scope() == Scope.FULL ? census : null;
        } else if (statement instanceof Statement.Threads s) {
            List<Consumer<CheckedMutator>> bodies = new ArrayList<>();
            s.bodies().forEach(body -> bodies.add(child -> new Interpreter(scenario, child, true).run(body)));
            mutator.heap().runThreads(mutator, bodies);
        } else {
            useFeature(statement);
        }
    }

    private void storeNew(Statement.StoreNew s) {
        refused = false;
        change(s.maker());
        clearTemporaries();
        try {
            if (!refused) {
                change(s.store());
            }
        } catch (Mistake e) {
            mutator.copy(s.held(), Mutator.NULL);
            throw e;
        }
        mutator.copy(s.held(), Mutator.NULL);
    }

    private void useFeature(Statement statement) {
        if (statement instanceof Statement.Spark s) {
            int object = evaluate(s.object());
            use(s.object(), "a spark is an object", () -> features.spark(object));
        } else if (statement instanceof Statement.TakeSpark s) {
            features.takeSpark(s.to());
        } else if (statement instanceof Statement.AllocateWeak s) {
            int key = evaluate(s.key());
            int value = evaluate(s.value());
            use(
                    s.key(),
                    "a key is a mutable object",
                    () -> checkAllocation(features.allocateWeak(s.to(), key, value), s.exhaustion()));
        } else if (statement instanceof Statement.Deref s) {
            int weak = object(s.weak());
            use(s.weak(), "make one with w = weak KEY VALUE", () -> features.deref(s.to(), weak));
        } else if (statement instanceof Statement.Finalise s) {
            int object = evaluate(s.object());
            use(s.object(), "only a mutable object can have a finaliser", () -> features.addFinaliser(object));
        } else if (statement instanceof Statement.TakeFinalised s) {
            features.takeFinalised(s.to());
        } else if (statement instanceof Statement.MakeStable s) {
            int holder = object(s.holder());
            int object = evaluate(s.object());
            use(s.object(), "a stable pointer stands for an object", () -> {
                long handle = features.makeStable(object);
                use(s.holder(), FIELD_HINT, () -> mutator.storeData(holder, s.index(), handle));
            });
        } else if (statement instanceof Statement.LookUp s) {
            useHandle(s.handle(), handle -> features.lookUpStable(s.to(), handle));
        } else if (statement instanceof Statement.Free s) {
            useHandle(s.handle(), features::freeStable);
        } else if (statement instanceof Statement.ExpectFreed s) {
            expectFreed(s.handle());
        } else {
            throw new IllegalArgumentException("no meaning for " + statement);
        }
    }

    private void useHandle(Datum handle, LongConsumer operation) {
        long number = evaluate(handle);
        try {
            operation.accept(number);
        } catch (IllegalUse e) {
            throw mistakeOrRace(
                    spell(handle) + " " + e.getMessage(), "make one with x:0 = stable POINTER, and free it once");
        }
    }

    private void expectFreed(Datum handle) {
        long number = evaluate(handle);
        try {
            features.lookUpStable(scenario.variables() + temporaries++, number);
        } catch (IllegalUse refused) {
            return;
        }
        throw new UnmetExpectation("expected " + spell(handle) + " to be freed, but it is in use");
    }

    private void allocate(Statement.Allocate s) {
        int[] fields = new int[s.fields().size()];
        for (int field = 0; field < fields.length; field++) {
            fields[field] = evaluate(s.fields().get(field));
        }
        long[] data = new long[s.data().size()];
        for (int word = 0; word < data.length; word++) {
            data[word] = s.data().get(word);
        }
        checkAllocation(mutator.allocate(s.to(), s.kind(), fields, data), s.exhaustion());
    }

    private void checkAllocation(boolean succeeded, Statement.Exhaustion exhaustion) {
        refused = !succeeded;
        if (!succeeded && exhaustion == Statement.Exhaustion.FAILS) {
            throw new OutOfRoom("out of memory: the object does not fit beside the live ones in a heap of "
                    + scenario.heapWords() + " words");
        }
        if (succeeded && exhaustion == Statement.Exhaustion.EXPECTED) {
            throw new UnmetExpectation("expected out-of-memory, but the allocation succeeded");
        }
    }

    /** Checks a statement if it is an expectation, and says whether it was. */
    private boolean expect(Statement statement) {
        if (statement instanceof Statement.ExpectSame s) {
            expectSame(s);
        } else if (statement instanceof Statement.ExpectData s) {
            long left = evaluate(s.left());
            long right = evaluate(s.right());
            if ((left == right) != s.equal()) {
                throw unmet(spell(s.left()), s.equal(), spell(s.right()), "found " + left + " and " + right);
            }
        } else if (statement instanceof Statement.ExpectLive s) {
            Census census = justCollected;
            if (census == null) {
                throw mistake("'expect live' does not follow a full collection", "put 'collect' directly before it");
            }
            if (census.liveObjects() != s.objects()) {
                throw new UnmetExpectation("expected live " + s.objects() + ", but found " + census.liveObjects());
            }
        } else {
            return false;
        }
        return true;
    }

    private void expectSame(Statement.ExpectSame s) {
        if (same(s.left(), s.right()) != s.equal()) {
            throw unmet(spell(s.left()), s.equal(), spell(s.right()), s.equal() ? "they differ" : "they are the same");
        }
    }

    private boolean same(Operand left, Operand right) {
        try {
            return mutator.same(evaluate(left), evaluate(right));
        } catch (IllegalUse e) {
            throw mistake(
                    spell(left) + " and " + spell(right) + " " + e.getMessage(), "compare their fields or their data");
        }
    }

    private static UnmetExpectation unmet(String left, boolean equal, String right, String but) {
        return new UnmetExpectation("expected " + left + (equal ? " == " : " != ") + right + ", but " + but);
    }

    /** Follows a path, and returns the slot that holds its end. */
    private int evaluate(Operand operand) {
        if (operand.fields().isEmpty()) {
            return operand.slot();
        }
        int to = scenario.variables() + temporaries++;
        for (int step = 0; step < operand.fields().size(); step++) {
            int object = notNull(step == 0 ? operand.slot() : to, operand.prefix(step));
            int field = operand.fields().get(step);
            use(operand.prefix(step), "fields count from 0", () -> mutator.load(to, object, field));
        }
        return to;
    }

    private long evaluate(Datum datum) {
        Operand operand = datum.object();
        if (operand == null) {
            return datum.number();
        }
        try {
            return mutator.loadData(object(operand), (int) datum.number());
        } catch (IllegalUse e) {
            throw mistake(spell(operand) + " " + e.getMessage(), "data words count from 0");
        }
    }

    private int object(Operand operand) {
        return notNull(evaluate(operand), operand);
    }

    private int notNull(int slot, Operand operand) {
        if (!mutator.isNull(slot)) {
            return slot;
        }
        throw mistakeOrRace(
                "the path goes through null: " + spell(operand) + " is null",
                "a variable is null until it is assigned, and a mutable field until it is stored to");
    }

    private void use(Operand object, String hint, Runnable operation) {
        try {
            operation.run();
        } catch (IllegalUse e) {
            throw mistake(spell(object) + " " + e.getMessage(), hint);
        }
    }

    private String spell(Operand operand) {
        StringBuilder text =
                new StringBuilder(operand.slot() == Mutator.NULL ? "null" : scenario.slotName(operand.slot()));
        operand.fields().forEach(field -> text.append('.').append(field));
        return text.toString();
    }

    private String spell(Datum datum) {
        Operand object = datum.object();
        return (object == null ? "" : spell(object) + ":") + datum.number();
    }

    /** In a thread it may be the outcome of a race, which is a finding rather than a slip. */
    private RuntimeException mistakeOrRace(String cause, String hint) {
        return inThread && !scenario.isLenient() ? new UnmetExpectation(cause) : mistake(cause, hint);
    }

    private Mistake mistake(String cause, String hint) {
        return new Mistake(scenario.name(), mutator.line(), cause, hint);
    }
}
