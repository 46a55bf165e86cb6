package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The questions that make a model's proof, by induction, when its accesses have some modes. */
record Proof(Model model, Map<String, Mode> modes) {
    /** Quantifiers are instantiated only by matching. The proofs need no more, and one that fails then gives up soon. */
    private static final String OPTIONS =
            "(set-option :smt.mbqi false) (set-option :smt.auto_config false) (set-option :smt.arith.solver 2)";

    private static final String STATES = "(declare-const s State) (declare-const n State) (declare-const t Thread)";

    /** With the modes of the classes as they are. */
    static Proof of(Model model) {
        return new Proof(
                model, Tie.of(model.name()).map(tie -> Tying.of(tie).modes()).orElse(Map.of()));
    }

    /** What Z3 cannot show: the start, the steps that may break the invariant, and the claim. */
    List<String> failures() {
        List<String> failed = new ArrayList<>();
        String start = model.hasMemory() ? "(and (init s) (fresh-memory (memory s)))" : "(init s)";
        if (!refutes("(assert " + start + ") (assert (not " + invariant("s") + "))")) {
            failed.add("init");
        }
        model.steps().stream().filter(step -> !keeps(step)).forEach(step -> failed.add(step.name()));
        if (!refutes("(assert " + invariant("s") + ") (assert (not (safe s)))")) {
            failed.add("safe");
        }
        return failed;
    }

    /** Whether Z3 shows that a step keeps the invariant. "Unknown" is no. */
    boolean keeps(Step step) {
        return refutes(step.constants() + "(assert " + invariant("s") + ") (assert "
                + step.formula(modes.getOrDefault(step.name(), Mode.VOLATILE)) + ") (assert (not " + invariant("n")
                + "))");
    }

    Proof with(Step step, Mode mode) {
        Map<String, Mode> changed = new HashMap<>(modes);
        changed.put(step.name(), mode);
        return new Proof(model, changed);
    }

    private String invariant(String state) {
        return (model.hasMemory() ? "(and (invariant %1$s) (sound-memory (memory %1$s)))" : "(invariant %s)")
                .formatted(state);
    }

    private boolean refutes(String assertions) {

        String assumed = model.definition("assumed").isPresent() ? "(assert assumed)" : "";
        return Z3.check(OPTIONS + model.theory() + STATES + assumed, assertions).equals("unsat");
    }

    /**
     * Whether some transitions can follow each other from the start, and end in a state {@code n} as described. Each sort
     * has three elements: what can happen there can happen in general.
     */
    boolean hasRun(String transitions, String ending) {
        StringBuilder run = new StringBuilder("(declare-const s0 State) (assert (init s0))");
        int last = 0;
        for (String name : transitions.split("\\s+", -1)) {
            Step step = model.transition(name);
            StringBuilder bindings = new StringBuilder("(s s%d) (n s%d)".formatted(last, ++last));
            run.append("(declare-const s%d State)".formatted(last));
            for (Form choice : Form.parseAll("(t Thread) " + Form.join(step.parameters()))) {
                run.append("(declare-const %s.%d %s)".formatted(choice.get(0), last, choice.get(1)));
                bindings.append("(%1$s %1$s.%2$d)".formatted(choice.get(0), last));
            }
            run.append("(assert (let (%s) %s))".formatted(bindings, step.formula(Mode.VOLATILE)));
        }
        Finite small = new Finite(model.sorts().stream().collect(Collectors.toMap(sort -> sort, sort -> 3)), true);
        return Z3.check(
                        small.rewrite(model.theory()),
                        small.rewrite(run + "(assert (let ((n s" + last + ")) " + ending + "))"))
                .equals("sat");
    }
}
