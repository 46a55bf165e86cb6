package org.gcref.stress.claims;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gcref.stress.bench.Interval;
import org.gcref.stress.bench.Series;
import org.gcref.stress.bench.Timing;
import org.gcref.stress.programs.Program;

/** What was measured of one subject, on each of some programs. */
record Runs(List<Program> programs, List<Timing> timings) {
    Timing of(int program) {
        return timings.get(program);
    }

    /** For each program, this subject's time as a share of another's. */
    Ratios over(Runs other) {
        return ratios(program -> of(program).over(other.of(program)));
    }

    /** The same for a figure. */
    Ratios over(Runs other, String key) {
        return ratios(program -> of(program).series(key).over(other.of(program).series(key)));
    }

    /** The same for the time in collections. */
    Ratios collectingOver(Runs other) {
        return over(other, "collectionNanos");
    }

    private Ratios ratios(IntFunction<Series> ratio) {
        return new Ratios(
                programs, IntStream.range(0, programs.size()).mapToObj(ratio).toList());
    }

    /** A figure's median for each program, as in "lists 1.93, stream 1.00". */
    String text(String key, DoubleFunction<String> format) {
        return byProgram(programs, program -> format.apply(of(program).median(key)));
    }

    static String byProgram(List<? extends Program> programs, IntFunction<String> text) {
        return IntStream.range(0, programs.size())
                .mapToObj(program -> programs.get(program).name() + " " + text.apply(program))
                .collect(Collectors.joining(", "));
    }

    static String whole(double count) {
        return String.format(Locale.ROOT, "%,.0f", count);
    }

    /** A ratio for each program. */
    record Ratios(List<Program> programs, List<Series> each) {
        Interval geometricMean() {
            return Series.geometricMean(each).interval();
        }

        Interval median() {
            return Series.median(each).interval();
        }

        Interval of(int program) {
            return each.get(program).interval();
        }

        /** The estimates, as in "lists −31%, stream +2.0%". */
        @Override
        public String toString() {
            return byProgram(programs, program -> Unit.CHANGE.format(of(program).estimate()));
        }
    }
}
