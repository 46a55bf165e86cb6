package org.gcref.models.proofs;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rewrites SMT-LIB text for so many elements in each declared sort, named {@code Sort0} and on. They become integers,
 * and each quantifier over them a conjunction or a disjunction. Enumerations would be shorter, but Z3 prints wrong
 * values for arrays over those.
 */
record Finite(Map<String, Integer> sizes) {
    private static final Pattern QUANTIFIER = Pattern.compile("\\((forall|exists) \\(((?:\\(\\w+ \\w+\\) ?)+)\\)");
    private static final Pattern VARIABLE = Pattern.compile("\\((\\w+) (\\w+)\\)");

    String rewrite(String text) {
        return Pattern.compile("\\(declare-sort (\\w+) 0\\)")
                .matcher(expand(text.replaceAll(";.*", "")))
                .replaceAll(sort -> IntStream.range(0, sizes.get(sort.group(1)))
                        .mapToObj(index -> "(define-fun %s%d () Int %2$d)".formatted(sort.group(1), index))
                        .collect(Collectors.joining("", "(define-sort " + sort.group(1) + " () Int)", "")));
    }

    private String expand(String text) {
        Matcher quantifier = QUANTIFIER.matcher(text);
        if (!quantifier.find()) {
            return text;
        }
        int end = quantifier.start() + 1;
        for (int depth = 1; depth > 0; end++) {
            depth += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
        }
        String body = expand(text.substring(quantifier.end(), end - 1));
        for (Matcher variable = VARIABLE.matcher(quantifier.group(2)); variable.find(); ) {
            body = bind(quantifier.group(1), variable.group(1), variable.group(2), body);
        }
        return text.substring(0, quantifier.start()) + body + expand(text.substring(end));
    }

    private String bind(String quantifier, String variable, String sort, String body) {
        if (!sizes.containsKey(sort)) {
            return "(%s ((%s %s)) %s)".formatted(quantifier, variable, sort, body);
        }
        return IntStream.range(0, sizes.get(sort))
                .mapToObj(index -> "(let ((%s %d)) %s)".formatted(variable, index, body))
                .collect(Collectors.joining(" ", quantifier.equals("forall") ? "(and " : "(or ", ")"));
    }
}
