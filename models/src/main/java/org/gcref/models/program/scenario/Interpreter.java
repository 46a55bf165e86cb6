package org.gcref.models.program.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.program.OutOfRoom;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.SettingsException;

/** Runs a scenario's statements on one mutator. */
final class Interpreter {
    private final Scenario scenario;
    private final Operations mutator;
    private final Operands operands;
    private final FeatureInterpreter features;
    private final boolean inThread;

    /** What the last full collection left, as long as the program has only looked at it since. */
    private @Nullable Census justCollected;

    Interpreter(Scenario scenario, Operations mutator, boolean inThread) {
        this.scenario = scenario;
        this.mutator = mutator;
        this.inThread = inThread;
        operands = new Operands(scenario, mutator, inThread);
        features = new FeatureInterpreter(mutator, operands);
    }

    void run(List<Statement> block) {
        for (Statement statement : block) {
            mutator.at(statement.line());
            if (statement instanceof Statement.Repeat repeat) {
                mutator.repeat(repeat.body().isEmpty() ? 0 : repeat.times(), () -> run(repeat.body()));
            } else {
                perform(statement);
            }
            operands.clearTemporaries();
        }
    }

    private void perform(Statement statement) {
        try {
            if (!expect(statement)) {
                boolean looks = statement instanceof Statement.Deref
                        || statement instanceof Statement.LookUp
                        || statement instanceof Statement.ExpectCleared
                        || statement instanceof Statement.Compare;
                justCollected = looks ? justCollected : null;
                operands.refused = false;
                change(statement);
                if (statement instanceof Statement.Assigning s && !operands.refused) {
                    operands.ambiguous.assigned(s.to());
                }
            }
        } catch (Mistake | OutOfRoom e) {
            if (!scenario.isLenient() || statement instanceof Statement.Await) {
                throw e;
            }
            // A loop of nothing but mistakes is no hang of the collector's.
            mutator.skip();
        }
    }

    private void await(Statement.Await s) {
        if (!mutator.isFair()) {
            throw operands.mistake(
                    "the explorer cannot follow 'await'", "use gcref run, with --schedule for a repeatable order");
        }
        boolean others = inThread && mutator.guarantees().threads();
        boolean ended = mutator.spinUntil(() -> {
            boolean equal = operands.evaluate(s.left()) == operands.evaluate(s.right());
            operands.clearTemporaries();
            if (!equal && inThread && !others) {
                throw new SettingsException("this collector runs its threads one after another, so the 'await' at line "
                        + s.line() + " cannot end");
            }
            if (!equal && !others) {
                throw unmet(
                        operands.spell(s.left()),
                        true,
                        operands.spell(s.right()),
                        "no other thread is running to make it so");
            }
            return equal;
        });
        if (!ended) {
            throw operands.mistake(
                    "this 'await' can never end: every other thread has ended, or is waiting too",
                    "store the value in another thread, before that thread's own 'await'");
        }
    }

    private void change(Statement statement) {
        if (statement instanceof Statement.Allocate s) {
            allocate(s);
        } else if (statement instanceof Statement.AllocateMutable s && !s.pinned()) {
            operands.checkAllocation(
                    mutator.allocateMutable(
                            s.to(), s.pointers(), s.dataWords(), s.exhaustion().mayFail()),
                    s.exhaustion());
        } else if (statement instanceof Statement.Assign s) {
            mutator.copy(s.to(), operands.evaluate(s.from()));
        } else if (statement instanceof Statement.Drop s) {
            s.slots().forEach(slot -> mutator.copy(slot, Mutator.NULL));
            s.slots().forEach(operands.ambiguous::assigned);
        } else if (statement instanceof Statement.Store s) {
            int object = operands.object(s.object());
            int value = operands.evaluate(s.value());
            operands.use(s.object(), Operands.FIELD_HINT, () -> mutator.store(object, s.field(), value));
        } else if (statement instanceof Statement.StoreNew s) {
            storeNew(s);
        } else if (statement instanceof Statement.StoreData s) {
            int object = operands.object(s.object());
            long value = operands.evaluate(s.value());
            operands.use(s.object(), Operands.FIELD_HINT, () -> mutator.storeData(object, s.index(), value));
        } else if (statement instanceof Statement.Update s) {
            int thunk = operands.evaluate(s.thunk());
            int value = operands.evaluate(s.value());
            String hint = "a thunk is updated once, to another object, and then stands for that object";
            operands.use(s.thunk(), hint, () -> {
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
            operands.evaluate(s.left());
            operands.evaluate(s.right());
        } else if (statement instanceof Statement.Await s) {
            await(s);
        } else if (statement instanceof Statement.Collect s) {
            Census census = mutator.collect(s.scope());
            justCollected = s.scope() == Scope.FULL ? census : null;
        } else if (statement instanceof Statement.CollectAs s) {
            collectAs(s.kind());
        } else if (statement instanceof Statement.Fill s) {
            operands.ambiguous.read(s.to());
            mutator.fill(s.to(), operands.temporary(), s.pointers(), s.dataWords());
        } else if (statement instanceof Statement.Idle) {
            mutator.idle();
        } else if (statement instanceof Statement.Threads s) {
            List<Consumer<Operations>> bodies = new ArrayList<>();
            s.bodies()
                    .forEach(body -> bodies.add(child -> {
                        Interpreter thread = new Interpreter(scenario, child, true);
                        thread.operands.ambiguous.inherit(operands.ambiguous);
                        thread.run(body);
                    }));
            mutator.runThreads(bodies);
        } else {
            features.run(statement);
        }
    }

    private void collectAs(String kind) {
        try {
            mutator.collectAs(kind);
        } catch (IllegalUse e) {
            throw operands.mistake(
                    "this collector " + e.getMessage(), "an adapter names them in its handshake; see docs/protocol.md");
        }
    }

    private void storeNew(Statement.StoreNew s) {
        change(s.maker());
        operands.clearTemporaries();
        try {
            if (!operands.refused) {
                change(s.store());
            }
        } catch (Mistake e) {
            mutator.copy(s.held(), Mutator.NULL);
            throw e;
        }
        mutator.copy(s.held(), Mutator.NULL);
    }

    private void allocate(Statement.Allocate s) {
        int[] fields = new int[s.fields().size()];
        for (int field = 0; field < fields.length; field++) {
            fields[field] = operands.evaluate(s.fields().get(field));
        }
        long[] data = new long[s.data().size()];
        for (int word = 0; word < data.length; word++) {
            data[word] = s.data().get(word);
        }
        operands.checkAllocation(
                mutator.allocate(s.to(), s.kind(), fields, data, s.exhaustion().mayFail()), s.exhaustion());
    }

    /** Checks a statement if it is an expectation, and says whether it was. */
    private boolean expect(Statement statement) {
        if (statement instanceof Statement.ExpectSame s) {
            expectSame(s);
        } else if (statement instanceof Statement.ExpectData s) {
            long left = operands.evaluate(s.left());
            long right = operands.evaluate(s.right());
            if ((left == right) != s.equal()) {
                throw unmet(
                        operands.spell(s.left()),
                        s.equal(),
                        operands.spell(s.right()),
                        "found " + left + " and " + right);
            }
        } else if (statement instanceof Statement.ExpectLive s) {
            Census census = justCollected;
            if (census == null) {
                throw operands.mistake(
                        "'expect live' does not follow a full collection", "put 'collect' directly before it");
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
            throw unmet(
                    operands.spell(s.left()),
                    s.equal(),
                    operands.spell(s.right()),
                    s.equal() ? "they differ" : "they are the same");
        }
    }

    private boolean same(Operand left, Operand right) {
        try {
            return mutator.same(operands.evaluate(left), operands.evaluate(right));
        } catch (IllegalUse e) {
            throw operands.mistake(
                    operands.spell(left) + " and " + operands.spell(right) + " " + e.getMessage(),
                    "compare their fields or their data");
        }
    }

    private static UnmetExpectation unmet(String left, boolean equal, String right, String but) {
        return new UnmetExpectation("expected " + left + (equal ? " == " : " != ") + right + ", but " + but);
    }
}
