package org.gcref.models.proofs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** An S-expression: an atom, or a list, whose atom is "". */
record Form(String atom, List<Form> items) {
    private static final Pattern TOKEN = Pattern.compile(";[^\n]*|\"[^\"]*\"|[()]|[^\\s();]+");

    static List<Form> parseAll(String text) {
        Deque<List<Form>> open = new ArrayDeque<>(List.of(new ArrayList<>()));
        TOKEN.matcher(text).results().map(MatchResult::group).forEach(token -> {
            if (token.equals("(")) {
                open.push(new ArrayList<>());
            } else if (token.equals(")")) {
                Form list = of(open.pop());
                open.element().add(list);
            } else if (!token.startsWith(";")) {
                open.element().add(new Form(token, List.of()));
            }
        });
        if (open.size() != 1) {
            throw new IllegalArgumentException("a parenthesis is not closed, after "
                    + open.getLast().get(open.getLast().size() - 1).get(1));
        }
        return open.pop();
    }

    /** One form, from a text with {@code %s} for each of some others. */
    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is in a library that nothing else needs.
    static Form parse(String template, Object... parts) {
        return parseAll(template.formatted(parts)).get(0);
    }

    static Form of(List<Form> items) {
        return new Form("", List.copyOf(items));
    }

    Form get(int index) {
        return items.get(index);
    }

    /** The atom that a list begins with, or "". */
    String head() {
        return items.isEmpty() ? "" : get(0).atom();
    }

    List<Form> from(int index) {
        return items.subList(index, items.size());
    }

    Form with(int index, Form item) {
        List<Form> changed = new ArrayList<>(items);
        changed.set(index, item);
        return of(changed);
    }

    Form without(int index) {
        List<Form> changed = new ArrayList<>(items);
        changed.remove(index);
        return of(changed);
    }

    /** This form with every part rewritten, the innermost first. */
    Form rewrite(UnaryOperator<Form> rule) {
        return rule.apply(
                atom.isEmpty()
                        ? of(items.stream().map(item -> item.rewrite(rule)).toList())
                        : this);
    }

    static String join(List<Form> forms) {
        return forms.stream().map(Form::toString).collect(Collectors.joining(" "));
    }

    @Override
    public String toString() {
        return atom.isEmpty() ? "(" + join(items) + ")" : atom;
    }
}
