package org.gcref.models.program.scenario;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.gcref.spec.Addresses;

/** Reads the structure of a scenario: its heap line and its blocks. */
final class BlockParser {
    static final int MAX_NESTING = 500;
    static final int MAX_THREADS = 256;

    private final String file;
    private final Variables variables = new Variables();
    private final StatementParser statements = new StatementParser(variables);
    private final Deque<Block> open = new ArrayDeque<>();
    private List<Statement> current = new ArrayList<>();
    private int heapWords = Scenario.DEFAULT_HEAP_WORDS;
    private boolean started;
    private boolean inThread;
    private boolean lenient;

    /** A block that has not met its {@code end}, and the statements around it. */
    private record Block(Line line, boolean isThread, long times, List<Statement> outer) {}

    BlockParser(String file) {
        this.file = file;
    }

    /** Parses lines, which the scenario then has in their standard spelling. */
    Scenario parse(List<String> typed) {
        List<String> lines = typed.stream().map(Spellings::standard).toList();
        try {
            read(lines);
        } catch (Mistake mistake) {
            String line = typed.get(mistake.line() - 1);
            throw parsesAlone(lines.get(mistake.line() - 1))
                    ? mistake
                    : Corrections.hint(line, BlockParser::parsesAlone)
                            .map(mistake::withHint)
                            .orElse(mistake);
        }
        Block unclosed = open.peek();
        if (unclosed != null) {
            throw unclosed.line().mistake("this block has no 'end'", "close every 'repeat' and 'thread' with 'end'");
        }
        return new Scenario(
                file,
                lines,
                heapWords,
                new Scenario.Code(variables.finish(lenient), statements.temporaries(), current, lenient),
                false);
    }

    private void read(List<String> lines) {
        new Unroller(file, lines, line -> {
                    parse(line);
                    started = true;
                })
                .run();
    }

    /** Whether a line would be right somewhere in some scenario. */
    private static boolean parsesAlone(String line) {
        int change = Scenario.depthChange(Scenario.words(line));
        String counted = line.replaceAll("\\$[A-Za-z]+", "0");
        try {
            new BlockParser("")
                    .read(
                            change < 0
                                    ? List.of("thread", counted)
                                    : change > 0 ? List.of(counted, "end") : List.of(counted));
            return true;
        } catch (Mistake wrong) {
            return false;
        }
    }

    private void parse(Line line) {
        if (line.peek(1).equals("=")) {
            current.add(statements.parse(line));
        } else if (line.accept("heap")) {
            heap(line);
        } else if (line.peek(1).equalsIgnoreCase("mistakes") && line.accept("allow") && line.accept("mistakes")) {
            line.end("allow mistakes alone on its line");
            lenient = true;
        } else if (line.accept("repeat")) {
            long times = line.count("repeat COUNT");
            line.end("repeat COUNT");
            begin(new Block(line, false, times, current));
        } else if (line.accept("thread")) {
            line.end("thread alone on its line");
            if (inThread) {
                throw line.mistake("thread blocks do not nest", "close the outer one with 'end' first");
            }
            inThread = true;
            begin(new Block(line, true, 1, current));
        } else if (line.accept("end")) {
            line.end("end alone on its line");
            end(line);
        } else {
            Statement statement = statements.parse(line);
            if (inThread && statement instanceof Statement.ExpectLive) {
                throw line.mistake(
                        "'expect live' is not allowed in a thread", "collect and count after the last 'end'");
            }
            current.add(statement);
        }
    }

    private void heap(Line line) {
        if (started) {
            throw line.mistake("'heap' must be the first statement", "move it to the top, and give it once");
        }
        long words = line.count("heap WORDS");
        line.end("heap WORDS");
        if (words < 1 || words > Addresses.MAX_HEAP_WORDS) {
            throw line.mistake(
                    "a heap of " + words + " words is too " + (words < 1 ? "small" : "large"),
                    "a heap has from 1 to " + Addresses.MAX_HEAP_WORDS + " words");
        }
        heapWords = (int) words;
    }

    private void begin(Block block) {
        if (open.size() == MAX_NESTING) {
            throw block.line().mistake("blocks nest more than " + MAX_NESTING + " deep", "merge some of the repeats");
        }
        open.push(block);
        current = new ArrayList<>();
    }

    private void end(Line line) {
        Block block = open.poll();
        if (block == null) {
            throw line.mistake("this 'end' closes nothing", "a block begins with 'repeat' or 'thread'");
        }
        List<Statement> body = current;
        current = block.outer();
        if (!block.isThread()) {
            current.add(new Statement.Repeat(block.line().number(), block.times(), body));
            return;
        }
        inThread = false;
        if (current.isEmpty() || !(current.get(current.size() - 1) instanceof Statement.Threads run)) {
            current.add(new Statement.Threads(block.line().number(), new ArrayList<>(List.of(body))));
        } else if (run.bodies().size() < MAX_THREADS) {
            run.bodies().add(body);
        } else {
            throw block.line()
                    .mistake("more than " + MAX_THREADS + " threads run at once", "put a statement between two blocks");
        }
    }
}
