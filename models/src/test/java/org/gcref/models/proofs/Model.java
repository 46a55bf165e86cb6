package org.gcref.models.proofs;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.gcref.models.program.scenario.Library;

/**
 * A protocol in SMT-LIB. It defines {@code init}, {@code invariant} and {@code safe} on a {@code State}, and relations
 * named {@code step.NAME} and {@code twin.NAME} on two states and a thread.
 */
record Model(String name, String text) {
    static Model named(String name) {
        return new Model(name, String.join("\n", Library.resource("proofs/" + name + ".smt2")));
    }

    private List<String> find(String regex) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    List<String> steps() {
        return find("\\(define-fun step\\.(\\S+)");
    }

    List<String> twins() {
        return find("\\(define-fun twin\\.(\\S+)");
    }

    /** The sequences of transitions that the file gives under a keyword. */
    List<List<String>> runs(String keyword) {
        return find("\\(set-info :" + keyword + "\\s+\"([^\"]+)\"").stream()
                .map(run -> List.of(run.split("\\s+", -1)))
                .toList();
    }

    String relation(String transition) {
        return (twins().contains(transition) ? "twin." : "step.") + transition;
    }

    /**
     * Z3's answer on whether a formula over states {@code s} and {@code n} and a thread {@code t} can hold, at any
     * size.
     */
    String check(String formula) {
        return Z3.check(
                text,
                "(declare-const s State) (declare-const n State) (declare-const t Thread)\n(assert " + formula + ")");
    }

    /** The start of a run with so many elements in each sort, and some facts about its constants and functions. */
    Run start(Map<String, Integer> sizes, String facts) {
        return new Run(new Finite(sizes).rewrite(text) + "(assert " + facts + ")");
    }

    /**
     * Z3's answer on whether these transitions can follow each other from the start, and end in a state {@code n} as
     * described. Each sort has three elements: what can happen there can happen in general.
     */
    String checkRun(List<String> transitions, String ending) {
        Run run =
                new Run(text.replaceAll("\\(declare-sort (\\w+) 0\\)", "(declare-datatype $1 (($1.0) ($1.1) ($1.2)))"));
        transitions.forEach(transition -> run.then("(exists ((t Thread)) (" + relation(transition) + " s n t))"));
        return run.ending(ending).check();
    }

    @Override
    public String toString() {
        return name;
    }
}
