package org.gcref.models.proofs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Has Z3 find traces to be runs of a model's instance: every access must be a step that is named after the method which made
 * it, on the same word, with the same values. It notes each step's mode. A fence that is missing and an update that is torn
 * are modes too, so that it is the proof that they break.
 */
final class Replay implements AutoCloseable {
    private final Model model;
    private final Finite finite;
    private final Z3 z3;
    private final Map<String, Optional<String>> answers = new HashMap<>();
    private final Map<String, Mode> modes = new TreeMap<>();
    private int furthest;

    /** An event in the model's terms. The word of a mark is its name, and a fence has none. */
    record Access(int thread, List<String> callers, String kind, Mode mode, String word, long before, long after) {}

    private record Move(Step step, Access access, int consumed) {}

    Replay(Model model) {
        this.model = model.instance();
        finite = new Finite(model.sizes(), false);
        z3 = new Z3(finite.rewrite(this.model.theory()) + "(declare-const n State)");
    }

    /** The weakest that each step has been seen with. */
    Map<String, Mode> modes() {
        return modes;
    }

    /** Replays a trace. Returns the access that is no step, if there is one. */
    Optional<String> failure(List<Access> trace) {
        Map<String, Long> initially = new TreeMap<>();
        trace.stream()
                .filter(access -> Set.of("read", "update").contains(access.kind()))
                .filter(access -> trace.stream()
                        .filter(other -> other.word().equals(access.word()))
                        .findFirst()
                        .orElseThrow()
                        .equals(access))
                .forEach(access -> initially.put(access.word(), access.before()));
        StringBuilder start = new StringBuilder("(assert (and (init n) (= (memory n) 0)))");
        initially.forEach(
                (word, value) -> start.append("(assert (= (initially %s) %s))".formatted(word, number(value))));
        furthest = 0;
        Optional<String> state = successor(start.toString());
        return state.isPresent() && follows(state.get(), trace, 0, new HashSet<>())
                ? Optional.empty()
                : Optional.of(
                        state.isEmpty()
                                ? "the start: " + initially
                                : "access " + furthest + ", " + trace.get(furthest) + ", after "
                                        + trace.subList(Math.max(0, furthest - 8), furthest));
    }

    private boolean follows(String state, List<Access> trace, int next, Set<String> tried) {
        if (next == trace.size()) {
            return true;
        }
        furthest = Math.max(furthest, next);
        if (!tried.add(next + state)) {
            return false;
        }
        for (Move move : moves(trace, next)) {
            Optional<String> after = successor(state, move.step(), move.access());
            if (after.isPresent() && follows(after.get(), trace, next + move.consumed(), tried)) {
                modes.merge(move.step().name(), move.access().mode(), Mode::weaker);
                return true;
            }
        }
        return false;
    }

    /** What the next access may be: a step as it is, one after a missing fence, or half of a torn update. */
    private List<Move> moves(List<Access> trace, int next) {
        Access access = trace.get(next);
        List<Move> moves = new ArrayList<>();
        steps(access, access.kind()).forEach(step -> moves.add(new Move(step, access, 1)));
        Access missing = new Access(access.thread(), access.callers(), "fence", Mode.ABSENT, "", 0, 0);
        model.steps().stream()
                .filter(step -> step.kind().equals("fence"))
                .forEach(step -> moves.add(new Move(step, missing, 0)));
        Access second = trace.get(Math.min(next + 1, trace.size() - 1));
        if (access.kind().equals("read")
                && second.kind().equals("write")
                && second.thread() == access.thread()
                && second.word().equals(access.word())) {
            Access torn = new Access(
                    access.thread(),
                    access.callers(),
                    "update",
                    Mode.TORN,
                    access.word(),
                    access.before(),
                    second.after());
            steps(access, "update").forEach(step -> moves.add(new Move(step, torn, 2)));
        }
        return moves;
    }

    private List<Step> steps(Access access, String kind) {
        String method = access.callers().stream()
                .filter(caller ->
                        model.steps().stream().anyMatch(step -> step.method().equals(caller)))
                .findFirst()
                .orElse("");
        return model.steps().stream()
                .filter(step -> step.kind().equals(kind)
                        && (kind.equals("mark")
                                ? step.name().equals(access.word())
                                : step.method().equals(method)))
                .toList();
    }

    private Optional<String> successor(String state, Step step, Access access) {
        String word =
                Set.of("mark", "fence").contains(access.kind()) ? "true" : "(= traced-word " + access.word() + ")";
        String relation = answers.computeIfAbsent(
                        step.name(),
                        name -> Optional.of(
                                finite.rewrite(step.constants() + "(assert " + step.formula(Mode.VOLATILE) + ")")))
                .orElseThrow();
        return successor(
                "(define-fun s () State %s) (define-fun t () Thread %d) (assert (and %s (= traced-before %s) (= traced-after %s))) %s"
                        .formatted(
                                state,
                                access.thread(),
                                word,
                                number(access.before()),
                                number(access.after()),
                                relation));
    }

    private static String number(long value) {
        return value < 0 ? "(- " + -value + ")" : Long.toString(value);
    }

    /** A state {@code n} of which some assertions hold. No step leaves a choice that matters to a later one. */
    private Optional<String> successor(String assertions) {
        return answers.computeIfAbsent(assertions, question -> {
            boolean possible = z3.ask("(push)" + question + "(check-sat)").equals("sat");
            String state = z3.ask(possible ? "(eval n :completion true) (pop)" : "(pop)");
            return possible ? Optional.of(state) : Optional.empty();
        });
    }

    @Override
    public void close() {
        z3.close();
    }
}
