package org.gcref.models.proofs;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rewrites SMT-LIB for so many elements in some sorts. Each quantifier over them becomes a conjunction or a disjunction.
 *
 * @param enumerated whether they become enumerations. Otherwise they are integers from 0, since Z3 prints wrong values for
 *     arrays over enumerations.
 */
record Finite(Map<String, Integer> sizes, boolean enumerated) {
    String rewrite(String text) {
        return Form.join(Form.parseAll(text).stream()
                .map(form -> form.rewrite(this::rule))
                .toList());
    }

    private Form rule(Form form) {
        if (form.head().equals("declare-sort") && sizes.containsKey(form.get(1).atom())) {
            String sort = form.get(1).atom();
            return enumerated
                    ? Form.parse(
                            "(declare-datatype %s (%s))",
                            sort, elements(sort).map(name -> "(" + name + ")").collect(Collectors.joining()))
                    : Form.parse("(define-sort %s () Int)", sort);
        }
        if (!enumerated
                && form.head().equals("declare-const")
                && sizes.containsKey(form.get(2).atom())) {
            return new Form(
                    "%s (assert (< -1 %s %d))"
                            .formatted(form, form.get(1), sizes.get(form.get(2).atom())),
                    List.of());
        }
        if (form.head().equals("!")) {
            return form.get(1);
        }
        if (!form.head().equals("forall") && !form.head().equals("exists")) {
            return form;
        }
        String body = form.get(2).toString();
        for (Form variable : form.get(1).items()) {
            body = bind(form.head(), variable, body);
        }
        return new Form(body, List.of());
    }

    private String bind(String quantifier, Form variable, String body) {
        String sort = variable.get(1).toString();
        return !sizes.containsKey(sort)
                ? "(%s (%s) %s)".formatted(quantifier, variable, body)
                : elements(sort)
                        .map(element -> "(let ((%s %s)) %s)".formatted(variable.get(0), element, body))
                        .collect(Collectors.joining(" ", quantifier.equals("forall") ? "(and " : "(or ", ")"));
    }

    private Stream<String> elements(String sort) {
        return IntStream.range(0, sizes.get(sort)).mapToObj(index -> (enumerated ? sort + "." : "") + index);
    }
}
