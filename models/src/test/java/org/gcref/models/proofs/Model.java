package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.models.program.scenario.Library;

/**
 * A protocol in SMT-LIB. Its file defines {@code State}, {@code init}, {@code invariant} and {@code safe}, and is listed in
 * {@code index.txt}. What it assumes of its constants is {@code assumed}. One without a tie gives {@code :run} and {@code
 * :broken-run}. These are abbreviations:
 *
 * <ul>
 *   <li>{@code (include NAME)}: a file from {@code shared/}.
 *   <li>{@code (define-step NAME (PARAMETER...) CONJUNCT...)}: a relation between a state {@code s} and the next, {@code n}, for
 *       a thread {@code t}. A name that begins {@code Class.method} is an access in that method.
 *   <li>{@code (read x)}, {@code (write x v)}, {@code (update x v)}, {@code (fence)}: the step's one access. {@code read-locked}
 *       and {@code write-locked} are under a lock, and {@code (mark v)} is the beginning or end of a call.
 *   <li>{@code got}, {@code now}, {@code then}: the value read, and the memory before and after.
 *   <li>{@code (next (FIELD VALUE) (FIELD INDEX VALUE)...)}: only these parts of the state change.
 *   <li>{@code (instance ...)}: the sizes and definitions under which traces are replayed. Its race is in {@link Bodies}, and
 *       {@link Tie} names its words.
 * </ul>
 */
record Model(String name, List<Form> forms) {
    private static final Set<String> OWN_FORMS = Set.of("define-step", "define-twin", "instance", "set-info");
    private static final Map<String, Form> ABBREVIATIONS = Map.of(
            "now",
            Form.parse("(memory s)"),
            "then",
            Form.parse("(memory n)"),
            "got",
            Form.parse("(value-read (memory n))"));

    static Model named(String name) {
        return of(name, text(name));
    }

    static String text(String name) {
        return String.join("\n", Library.resource("proofs/" + name + ".smt2"));
    }

    static Model of(String name, String text) {
        return new Model(
                name,
                Form.parseAll(text).stream()
                        .flatMap(form -> form.head().equals("include")
                                ? named("shared/" + form.get(1)).forms().stream()
                                : Stream.of(form))
                        .toList());
    }

    static Form expand(Form form) {
        return form.rewrite(part -> ABBREVIATIONS.getOrDefault(part.atom(), part));
    }

    private Stream<Form> all(String head) {
        return forms.stream().filter(form -> form.head().equals(head));
    }

    List<String> sorts() {
        return all("declare-sort").map(form -> form.get(1).atom()).toList();
    }

    List<Step> steps() {
        return all("define-step").map(Step::new).toList();
    }

    List<Step> twins() {
        return all("define-twin").map(Step::new).toList();
    }

    Step transition(String name) {
        return Stream.concat(steps().stream(), twins().stream())
                .filter(step -> step.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** This model with another step in place of the one of that name. */
    Model with(Step changed) {
        Form old = transition(changed.name()).form();
        return new Model(
                name,
                forms.stream()
                        .map(form -> form.equals(old) ? changed.form() : form)
                        .toList());
    }

    /** The texts that the file gives under a keyword. */
    List<String> info(String keyword) {
        return all("set-info")
                .filter(form -> form.get(1).atom().equals(":" + keyword))
                .map(form -> form.get(2).atom().replace("\"", ""))
                .toList();
    }

    Optional<Form> definition(String function) {
        return all("define-fun")
                .filter(form -> form.get(1).atom().equals(function))
                .findFirst();
    }

    /** The names of its functions from a state to a state. */
    Set<String> stateFunctions() {
        return all("define-fun")
                .filter(form -> form.get(3).atom().equals("State"))
                .map(form -> form.get(1).atom())
                .collect(Collectors.toSet());
    }

    boolean hasMemory() {
        return definition("sound-memory").isPresent();
    }

    /** Its declarations and definitions, for any number of threads and objects. */
    String theory() {
        return Mode.DECLARATION
                + Form.join(forms.stream()
                        .filter(form -> !OWN_FORMS.contains(form.head()))
                        .map(Model::expand)
                        .toList());
    }

    /** This model with its {@code instance} forms in place of those that have the same names. */
    Model instance() {
        List<Form> result = new ArrayList<>(forms);
        int place = 0;
        for (Form given : all("instance")
                .flatMap(form -> form.from(1).stream())
                .filter(form -> !form.head().equals("sizes"))
                .toList()) {
            int replaced = IntStream.range(0, result.size())
                    .filter(index -> result.get(index).head().matches("de(fine|clare)-(fun|sort|const)")
                            && result.get(index).get(1).equals(given.get(1)))
                    .findFirst()
                    .orElse(-1);
            // One that replaces nothing follows the one before it.
            place = replaced < 0 ? place + 1 : replaced;
            if (replaced >= 0) {
                result.remove(place);
            }
            result.add(place, given);
        }
        return new Model(name, result);
    }

    /** How many elements each sort has in its instance. */
    Map<String, Integer> sizes() {
        return all("instance")
                .flatMap(form -> form.from(1).stream())
                .filter(form -> form.head().equals("sizes"))
                .flatMap(form -> form.from(1).stream())
                .collect(Collectors.toMap(
                        Form::head, size -> Integer.valueOf(size.get(1).atom())));
    }

    @Override
    public String toString() {
        return name;
    }
}
