package org.gcref.stress.claims;

import java.util.OptionalDouble;
import org.gcref.stress.bench.Interval;

/**
 * Something that a paper says.
 *
 * @param key its name in JSON
 * @param source where the paper says it
 * @param figure the paper's own number, if it has one
 * @param figureText that number, or else the paper's words in short
 */
public record Claim(
        String key, String statement, String source, Unit unit, OptionalDouble figure, String figureText, Range holds) {

    static Claim of(String key, String statement, String source, Unit unit, double figure, Range holds) {
        return new Claim(key, statement, source, unit, OptionalDouble.of(figure), unit.format(figure), holds);
    }

    /** A change for which the paper gives this ratio. */
    static Claim effect(String key, String statement, String source, double ratio) {
        return of(key, statement, source, Unit.CHANGE, ratio, Range.halfOf(ratio));
    }

    /** A claim with no one number. */
    static Claim inWords(String key, String statement, String source, Unit unit, String words, Range holds) {
        return new Claim(key, statement, source, unit, OptionalDouble.empty(), words, holds);
    }

    Finding found(Interval measured, String evidence) {
        return new Finding(this, measured, evidence, "");
    }
}
