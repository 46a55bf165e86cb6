package org.gcref.cli.base;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.cli.report.Figure;
import org.gcref.cli.report.Page;
import org.gcref.cli.report.Table;

/** Where results go: text or JSON lines to standard output, errors and progress to standard error. */
public final class Output {
    private static final String ESCAPE = "\033[";

    private final PrintWriter out;
    private final PrintWriter err;
    private final @Nullable ObjectMapper json;
    private @Nullable Page page;

    private final Progress progress;
    private final List<String> errors = new ArrayList<>();

    /** Java cannot tell which of its streams are terminals, so the launcher says. */
    private final boolean coloured = Boolean.getBoolean("gcref.stdout.terminal")
            && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();

    public Output(PrintWriter out, PrintWriter err, boolean json, Progress progress) {
        this.progress = progress;
        this.out = out;
        this.err = err;
        this.json = json ? new ObjectMapper() : null;
    }

    /** One JSON object, whose keys keep their order. */
    public static final class Row {
        private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

        public Row put(String key, @Nullable Object value) {
            values.put(key, value instanceof Row row ? row.values : value);
            return this;
        }

        public void putAll(Row other) {
            values.putAll(other.values);
        }

        public Optional<String> text(String key) {
            return Optional.ofNullable(values.get(key)).map(Object::toString);
        }

        public Row putAll(String key, List<Row> rows) {
            return put(key, rows.stream().map(row -> row.values).toList());
        }
    }

    /** From now on, text and figures also go to this page. */
    public void drawOn(Page report) {
        page = report;
    }

    public boolean isDrawing() {
        return page != null;
    }

    /** Adds a figure to the page, if there is one. Only then is it worked out. */
    public void draw(Supplier<Figure> figure) {
        Optional.ofNullable(page).ifPresent(report -> report.add(make(figure)));
    }

    /** The same for the top of the page. */
    public void summarise(Supplier<Figure> figure) {
        Optional.ofNullable(page).ifPresent(report -> report.addSummary(make(figure)));
    }

    private static Figure make(Supplier<Figure> figure) {
        try {
            return figure.get();
        } catch (RuntimeException | OutOfMemoryError e) {
            return Page.excuse(e);
        }
    }

    public void table(Table table) {
        table.lines().forEach(this::text);
        text("");
        draw(() -> table);
    }

    /** Prints a line of text, unless JSON was asked for. */
    public void text(String line) {
        quote(line);
        if (json == null) {
            progress.println(out, line);
        }
    }

    /** Prints a line that is wanted with JSON too, and then goes to standard error. */
    void aside(String line) {
        progress.println(json == null ? out : err, line);
    }

    /** Under JSON, says on standard error what cannot wait for its row. The text has said it otherwise. */
    public void notice(String line) {
        if (json != null) {
            progress.println(err, "gcref: " + line);
        }
    }

    /** Says something that no row does: with the text, or under JSON on standard error. */
    public void remark(String line) {
        text(line);
        notice(line);
    }

    private void quote(String line) {
        Optional.ofNullable(page).ifPresent(report -> report.quote(line.replaceAll("\033\\[[0-9]+m", "")));
    }

    /** Prints a line of JSON, if JSON was asked for. */
    public void row(Row row) {
        ObjectMapper mapper = json;
        if (mapper != null) {
            try {
                progress.println(out, mapper.writeValueAsString(row.values));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public void error(String message) {
        Optional.ofNullable(page).ifPresent(report -> report.addError(message));
        errors.add(message);
        progress.println(err, message);
    }

    /** Says on standard error what the user should know, though it is no error. */
    public void warn(String message) {
        quote(message);
        progress.println(err, message);
    }

    /** The errors so far. */
    public List<String> errors() {
        return errors;
    }

    /** Says what is being done. */
    public void progress(String what) {
        progress.update(what, OptionalDouble.empty());
    }

    /** The same, when this share of the command's work is done. */
    public void progress(String what, double share) {
        progress.update(what, OptionalDouble.of(Math.min(1, share)));
    }

    public String verdict(Status status) {
        String colour = status == Status.PASS ? "32m" : status == Status.FAIL ? "31m" : "33m";
        return coloured ? ESCAPE + colour + status.verdict() + ESCAPE + "0m" : status.verdict();
    }

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static String seconds(double seconds) {
        return String.format(Locale.ROOT, "%.1f s", seconds);
    }

    public static String pad(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    /** Breaks a paragraph into indented lines that fit a terminal. */
    public static String wrap(String paragraph, int indent) {
        return paragraph
                .replaceAll("(.{1," + (100 - indent) + "})(?: +|$)", "$1\n")
                .indent(indent)
                .stripTrailing();
    }
}
