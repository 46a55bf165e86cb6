package org.gcref.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gcref.models.program.BadInput;

/** A Markdown file with a place for one benchmark's tables: between two comments, the first of which names it. */
record MarkedPage(Path file, String benchmark) {
    private static final String END = "<!-- end -->";

    private String start() {
        return "<!-- gcref bench " + benchmark + " -->";
    }

    /** Throws unless the file has the place, and can be written. */
    void check() {
        if (!Files.isWritable(file) || !Files.isRegularFile(file)) {
            throw new BadInput("gcref: --into names " + file + ", which is not a file that can be written to");
        }
        filled(List.of());
    }

    void replace(List<String> tables) {
        try {
            Files.write(file, filled(tables));
        } catch (IOException e) {
            throw new BadInput("gcref: cannot write " + file + " (" + e.getMessage() + ")");
        }
    }

    private List<String> filled(List<String> tables) {
        List<String> lines;
        try {
            lines = new ArrayList<>(Files.readAllLines(file));
        } catch (IOException e) {
            throw new BadInput("gcref: cannot read " + file + " as text (" + e.getMessage() + ")");
        }
        int first = lines.indexOf(start()) + 1;
        int length = lines.subList(first, lines.size()).indexOf(END);
        if (first == 0
                || length < 0
                || lines.subList(first, first + length).stream().anyMatch(line -> line.startsWith("<!--"))) {
            throw new BadInput(file + ": it needs a line " + start() + ", and as the next comment a line " + END);
        }
        lines.subList(first, first + length).clear();
        lines.addAll(first, tables);
        return lines;
    }
}
