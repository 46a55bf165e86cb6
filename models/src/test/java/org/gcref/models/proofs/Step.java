package org.gcref.models.proofs;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A transition, as {@code (define-step NAME (PARAMETER...) CONJUNCT...)}. It relates a state {@code s} to the next, {@code n}, for a
 * thread {@code t} and some values of the parameters. A {@code define-twin} is a wrong one.
 */
record Step(Form form) {
    /** What each access of the shared memory model is recorded as. */
    private static final Map<String, String> ACCESSES = Map.of(
            "read",
            "read",
            "read-locked",
            "read",
            "write",
            "write",
            "write-locked",
            "write",
            "update",
            "update",
            "fence",
            "fence",
            "mark",
            "mark");

    String name() {
        return form.get(1).atom();
    }

    boolean isTwin() {
        return form.head().equals("define-twin");
    }

    List<Form> parameters() {
        return form.get(2).items();
    }

    static boolean isAccess(Form conjunct) {
        return ACCESSES.containsKey(conjunct.head());
    }

    Optional<Form> access() {
        return form.from(3).stream().filter(Step::isAccess).findFirst();
    }

    /** The kind of its access, or "". */
    String kind() {
        return access().map(access -> ACCESSES.get(access.head())).orElse("");
    }

    /** The {@code Class.method} that its name begins with; "" if it stands for the callers of the class. */
    String method() {
        return Character.isUpperCase(name().charAt(0)) ? name().replaceFirst("^(\\w+\\.\\w+).*", "$1") : "";
    }

    /** As a formula in which its parameters are free. */
    String formula(Mode mode) {
        return "(and "
                + Form.join(form.from(3).stream()
                        .map(conjunct -> expand(conjunct, mode))
                        .toList()) + ")";
    }

    /** Declares its parameters. */
    String constants() {
        return parameters().stream()
                .map(parameter -> "(declare-const " + Form.join(parameter.items()) + ")")
                .collect(Collectors.joining());
    }

    private Form expand(Form conjunct, Mode mode) {
        Form plain = isAccess(conjunct)
                ? Form.parse("(memory.%s now then t %s %s)", conjunct.head(), mode, Form.join(conjunct.from(1)))
                : conjunct;
        return Model.expand(plain.head().equals("next") ? next(plain) : plain);
    }

    /** {@code (next (FIELD VALUE) (FIELD INDEX VALUE)...)} says that only these change, and the memory as the access says. */
    private Form next(Form changes) {
        Form state = access().isPresent() ? Form.parse("((_ update-field memory) s then)") : Form.parse("s");
        for (Form change : changes.from(1)) {
            Form value = change.items().size() == 2
                    ? change.get(1)
                    : Form.parse("(store (%s s) %s)", change.head(), Form.join(change.from(1)));
            state = Form.parse("((_ update-field %s) %s %s)", change.head(), state, value);
        }
        return Form.parse("(= n %s)", state);
    }

    @Override
    public String toString() {
        return name();
    }
}
