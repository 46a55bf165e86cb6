package org.gcref.models.proofs;

/** A model's states one after another, from an initial one. */
final class Run {
    private final StringBuilder script;
    private int last;

    Run(String model) {
        script = new StringBuilder(model).append("\n(declare-const s0 State) (assert (init s0))\n");
    }

    /** Adds a state {@code n}, which stands in some relation to the one before it, {@code s}. */
    Run then(String relation) {
        last++;
        script.append("(declare-const s%d State) (assert (let ((s s%d) (n s%d)) %s))\n"
                .formatted(last, last - 1, last, relation));
        return this;
    }

    /** Says something of the latest state, {@code n}. */
    Run ending(String fact) {
        script.append("(assert (let ((n s%d)) %s))\n".formatted(last, fact));
        return this;
    }

    String check() {
        return Z3.check(script.toString());
    }
}
