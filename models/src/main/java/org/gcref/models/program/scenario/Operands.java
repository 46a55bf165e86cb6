package org.gcref.models.program.scenario;

import org.gcref.models.oracle.IllegalUse;
import org.gcref.models.program.OutOfRoom;
import org.gcref.models.program.UnmetExpectation;
import org.gcref.spec.Mutator;

/** What one thread's statements share: following paths in temporary slots, and wording what goes wrong. */
final class Operands {
    static final String FIELD_HINT = "fields count from 0, and only a mutable object can be stored to";

    final AmbiguousVariables ambiguous;

    private final Scenario scenario;
    private final Operations mutator;
    private final boolean inThread;

    /** How many temporary slots the current statement has filled. They are roots, so each statement clears its own. */
    private int temporaries;

    /** Whether the current statement's allocation was refused. */
    boolean refused;

    Operands(Scenario scenario, Operations mutator, boolean inThread) {
        this.scenario = scenario;
        this.mutator = mutator;
        this.inThread = inThread;
        ambiguous = new AmbiguousVariables(mutator);
    }

    void checkAllocation(boolean succeeded, Statement.Exhaustion exhaustion) {
        checkAllocation(succeeded, exhaustion, "the object does not fit");
    }

    void checkAllocation(boolean succeeded, Statement.Exhaustion exhaustion, String lack) {
        refused = !succeeded;
        if (!succeeded && exhaustion == Statement.Exhaustion.FAILS) {
            throw new OutOfRoom(
                    "out of memory: " + lack + " beside the live ones in a heap of " + scenario.heapWords() + " words");
        }
        if (succeeded && exhaustion == Statement.Exhaustion.EXPECTED) {
            throw new UnmetExpectation("expected out-of-memory, but the allocation succeeded");
        }
    }

    int temporary() {
        return scenario.variables() + temporaries++;
    }

    void clearTemporaries() {
        while (temporaries > 0) {
            mutator.copy(scenario.variables() + --temporaries, Mutator.NULL);
        }
        ambiguous.hide();
    }

    /** Follows a path, and returns the slot that holds its end. */
    int evaluate(Operand operand) {
        ambiguous.read(operand.slot());
        if (operand.fields().isEmpty()) {
            return operand.slot();
        }
        int to = temporary();
        for (int step = 0; step < operand.fields().size(); step++) {
            int object = notNull(step == 0 ? operand.slot() : to, operand.prefix(step));
            int field = operand.fields().get(step);
            use(operand.prefix(step), "fields count from 0", () -> mutator.load(to, object, field));
        }
        return to;
    }

    long evaluate(Datum datum) {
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

    int object(Operand operand) {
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

    void use(Operand object, String hint, Runnable operation) {
        try {
            operation.run();
        } catch (IllegalUse e) {
            throw object.equals(Operand.NULL)
                    ? mistake("null is no object", "name a variable, or a path from one")
                    : mistake(spell(object) + " " + e.getMessage(), hint);
        }
    }

    String spell(Operand operand) {
        StringBuilder text =
                new StringBuilder(operand.slot() == Mutator.NULL ? "null" : scenario.slotName(operand.slot()));
        operand.fields().forEach(field -> text.append('.').append(field));
        return text.toString();
    }

    String spell(Datum datum) {
        Operand object = datum.object();
        return (object == null ? "" : spell(object) + ":") + datum.number();
    }

    /** In a thread it may be the outcome of a race, which is a finding rather than a slip. */
    RuntimeException mistakeOrRace(String cause, String hint) {
        return inThread && !scenario.isLenient() ? new UnmetExpectation(cause) : mistake(cause, hint);
    }

    Mistake mistake(String cause, String hint) {
        return new Mistake(scenario.name(), mutator.line(), cause, hint);
    }
}
