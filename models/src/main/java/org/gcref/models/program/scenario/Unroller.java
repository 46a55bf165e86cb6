package org.gcref.models.program.scenario;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Hands on the lines of a scenario, with the body of each {@code unroll} block written out once for each number. */
final class Unroller {
    private static final long MAX_LINES = SourceText.MAX_LINES;

    private static final String FORM = "unroll COUNT as NAME, and then $NAME in the block";

    private final String file;
    private final List<String> lines;
    private final Consumer<Line> parser;

    /** The counters of the open blocks, innermost first. */
    private final Deque<Counter> counters = new ArrayDeque<>();

    private long written;

    private record Counter(String name, long value) {}

    Unroller(String file, List<String> lines, Consumer<Line> parser) {
        this.file = file;
        this.lines = lines;
        this.parser = parser;
    }

    void run() {
        write(0, lines.size(), 1);
    }

    /** Writes some lines once, of the {@code times} that they are going to be written. */
    private void write(int from, int to, long times) {
        for (int index = from; index < to; index++) {
            Line line = new Line(file, index + 1, substitute(lines.get(index)));
            written += counters.isEmpty() ? 0 : 1;
            if (!line.peek(1).equals("=") && line.accept("unroll")) {
                index = unroll(line, to, times);
            } else if (line.hasMore()) {
                parser.accept(line);
            }
        }
    }

    /** Returns the index of the block's end. */
    private int unroll(Line head, int limit, long times) {
        long count = head.count(FORM);
        if (!head.accept("as") || !head.peek(0).matches("[A-Za-z]+")) {
            throw head.mistake("'as' and a name of letters must follow the count", "write " + FORM);
        }
        String name = head.take(FORM);
        head.end(FORM);
        int end = endOf(head, limit);
        long body = Math.max(1, end - head.number());
        if (count > MAX_LINES / times / body || count * body > MAX_LINES - written) {
            throw head.mistake("this unrolls to more than " + MAX_LINES + " lines", "'repeat' has no such limit");
        }
        if (counters.size() == BlockParser.MAX_NESTING) {
            throw head.mistake("blocks nest more than " + BlockParser.MAX_NESTING + " deep", "merge some of them");
        }
        for (long value = 0; value < count; value++) {
            counters.push(new Counter(name, value));
            write(head.number(), end, times * count);
            counters.pop();
        }
        return end;
    }

    private int endOf(Line head, int limit) {
        int depth = 1;
        for (int index = head.number(); index < limit; index++) {
            depth += Scenario.depthChange(Scenario.words(lines.get(index)));
            if (depth == 0) {
                return index;
            }
        }
        throw head.mistake("this block has no 'end'", "close every 'unroll' with 'end'");
    }

    private String substitute(String line) {
        if (counters.isEmpty() || line.indexOf('$') < 0) {
            return line;
        }
        StringBuilder text = new StringBuilder();
        int done = 0;
        for (int at = line.indexOf('$'); at >= 0; at = line.indexOf('$', done)) {
            int end = at + 1;
            while (end < line.length() && Character.isLetter(line.charAt(end))) {
                end++;
            }
            text.append(line, done, at).append(valueOf(line.substring(at, end)));
            done = end;
        }
        return text.append(line, done, line.length()).toString();
    }

    /** What {@code $NAME} stands for; itself if there is no such counter, for the parser to refuse. */
    private String valueOf(String reference) {
        for (Counter counter : counters) {
            if (reference.length() == counter.name().length() + 1 && reference.endsWith(counter.name())) {
                return Long.toString(counter.value());
            }
        }
        return reference;
    }
}
