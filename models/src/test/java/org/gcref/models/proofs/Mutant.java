package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A step with one thing wrong: a guard or an update is gone, or a test and what it decides have come apart. */
record Mutant(Step step, String change) {
    private record Edit(Form form, String change) {}

    static List<Mutant> of(Model model, Step step) {
        return new Editor(model.stateFunctions())
                .inConjuncts(step.form(), 3).stream()
                        .map(edit -> new Mutant(new Step(edit.form()), edit.change()))
                        .toList();
    }

    /** Whether it can do all that the step can, so that it has every run of that. */
    boolean isWider() {
        return change.startsWith("without the guard");
    }

    private record Editor(Set<String> stateFunctions) {
        List<Edit> inConjuncts(Form list, int first) {
            List<Edit> edits = new ArrayList<>();
            for (int index = first; index < list.items().size(); index++) {
                Form conjunct = list.get(index);
                if (isEffect(conjunct) || Step.isAccess(conjunct)) {
                    edits.addAll(inItem(list, index));
                } else {
                    edits.add(new Edit(list.without(index), "without the guard " + conjunct));
                }
            }
            return edits;
        }

        private static boolean isEffect(Form form) {
            return form.head().equals("next")
                    || form.head().equals("copies")
                    || (form.head().equals("=") && form.get(1).atom().equals("n"))
                    || (Set.of("let", "and", "or").contains(form.head())
                            && form.items().stream().anyMatch(Editor::isEffect));
        }

        List<Edit> inItem(Form list, int index) {
            return in(list.get(index)).stream()
                    .map(edit -> new Edit(list.with(index, edit.form()), edit.change()))
                    .toList();
        }

        List<Edit> in(Form form) {
            if (form.head().equals("and") && isEffect(form)) {
                return inConjuncts(form, 1);
            }
            List<Edit> edits = new ArrayList<>();
            if (form.head().equals("next")) {
                IntStream.range(1, form.items().size())
                        .forEach(index -> edits.add(new Edit(
                                form.without(index),
                                "without the update of " + form.get(index).head())));
            } else if (form.head().equals("ite")) {
                edits.add(new Edit(form.get(2), "as if " + form.get(1)));
                edits.add(new Edit(form.get(3), "as if not " + form.get(1)));
            } else if (changesState(form)) {
                edits.add(new Edit(
                        form.get(1),
                        form.head().isEmpty()
                                ? "without the update of " + form.get(0).get(2)
                                : "without " + form.head()));
            }
            IntStream.range(0, form.items().size()).forEach(index -> edits.addAll(inItem(form, index)));
            return edits;
        }

        /** Each of these has the state that it changes first. */
        boolean changesState(Form form) {
            return form.items().size() > 1 && (form.get(0).head().equals("_") || stateFunctions.contains(form.head()));
        }
    }

    @Override
    public String toString() {
        return step + " " + change;
    }
}
