package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A model's states one after another, from an initial one. */
final class Run {
    private final String model;

    /** For each state {@code n}, what holds of it and of the one before it, {@code s}. */
    private final List<String> steps = new ArrayList<>(List.of("(init n)"));

    Run(String model) {
        this.model = model;
    }

    /** Adds a state. */
    Run then(String relation) {
        steps.add(relation);
        return this;
    }

    /** Says more of the latest state. */
    Run ending(String fact) {
        steps.add("(and " + steps.remove(steps.size() - 1) + " " + fact + ")");
        return this;
    }

    /** Z3's answer on whether there are such states. */
    String check() {
        return Z3.check(
                model,
                IntStream.range(0, steps.size())
                        .mapToObj(step -> "(declare-const s%1$d State) (assert (let ((s s%2$d) (n s%1$d)) %3$s))"
                                .formatted(step, Math.max(0, step - 1), steps.get(step)))
                        .collect(Collectors.joining("\n")));
    }

    /**
     * The same one state at a time, which is quicker for a long run. It is right only if no step leaves a choice that
     * matters.
     */
    String checkStepwise() {
        try (Z3 z3 = new Z3(model + "(declare-const n State)")) {
            String state = "n";
            for (String step : steps) {
                String answer = z3.ask("(push) (assert (let ((s " + state + ")) " + step + ")) (check-sat)");
                if (!answer.equals("sat")) {
                    return answer;
                }
                state = z3.ask("(eval n :completion true) (pop)");
            }
            return "sat";
        }
    }
}
