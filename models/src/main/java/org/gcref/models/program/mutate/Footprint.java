package org.gcref.models.program.mutate;

import java.util.List;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.Header;
import org.gcref.spec.Kind;

/**
 * What a program will take, going by its text alone. Each figure stops growing at a billion.
 *
 * @param statements how many run, with each member of a constructor's lists as one
 * @param words how many are allocated in all, by requests that could be met
 * @param largest the size of the largest object
 */
public record Footprint(long statements, long words, long largest, long collections) {
    private static final long MOST = 1_000_000_000;
    private static final Footprint NONE = new Footprint(0, 0, 0, 0);

    public static Footprint of(List<String> lines) {
        return of(Tree.of(lines));
    }

    private static Footprint of(Tree tree) {
        List<String> words = Scenario.words(tree.text);
        if (!tree.isBlock()) {
            Shape made = Shape.madeBy(words);
            long size = made == null || !Header.fits(made.pointers, made.dataWords) ? 0 : made.words();
            boolean listed = made != null && made.kind != Kind.MUTABLE;
            return new Footprint(
                    listed ? 1 + size / 4 : 1, size, size, words.get(0).equals("collect") ? 1 : 0);
        }
        Footprint body = tree.body.stream().map(Footprint::of).reduce(NONE, Footprint::plus);
        long times = words.size() < 2 ? 1 : Math.min(MOST, Shape.number(words.get(1)));
        return new Footprint(
                Math.min(MOST, times * (1 + body.statements)),
                Math.min(MOST, times * body.words),
                body.largest,
                Math.min(MOST, times * body.collections));
    }

    private Footprint plus(Footprint other) {
        return new Footprint(
                Math.min(MOST, statements + other.statements),
                Math.min(MOST, words + other.words),
                Math.max(largest, other.largest),
                Math.min(MOST, collections + other.collections));
    }
}
