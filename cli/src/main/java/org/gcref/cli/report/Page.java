package org.gcref.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.gcref.models.harness.run.WholeFiles;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** One self-contained page. It has no script, and its policy forbids loading anything. */
public final class Page {
    private static final int MOST_OUTPUT_LINES = 2000;
    private static final int MOST_ERRORS = 20;
    private static final int LONGEST_LINE = 1000;

    private final String title;
    private final List<Figure> summaries = new ArrayList<>();
    private final List<Figure> figures = new ArrayList<>();
    private final List<String> output = new ArrayList<>();
    private final List<String> errors = new ArrayList<>();

    public Page(String title) {
        this.title = title;
    }

    public void add(Figure figure) {
        figures.add(figure);
    }

    /** Adds what is known last but read first. */
    public void addSummary(Figure figure) {
        summaries.add(figure);
    }

    /** Adds a line of what the command prints. */
    public void quote(String line) {
        if (output.size() <= MOST_OUTPUT_LINES) {
            output.add(output.size() < MOST_OUTPUT_LINES ? cut(line) : "... and more");
        }
    }

    /** Adds an error, which is shown at the top. */
    public void addError(String message) {
        if (errors.size() < MOST_ERRORS) {
            errors.add(cut(message));
        }
    }

    static String cut(String line) {
        return line.length() <= LONGEST_LINE ? line : line.substring(0, LONGEST_LINE) + "…";
    }

    /** What stands in for a figure that could not be made. A picture is never worth the verdict. */
    public static Figure excuse(Throwable cause) {
        return Figure.paragraph("A figure is missing here: " + cut(cause.toString()));
    }

    /** Whether it has nothing but errors. */
    public boolean isEmpty() {
        return summaries.isEmpty() && figures.isEmpty() && output.isEmpty();
    }

    /** Writes {@code report.html} into a folder, or if that is taken the first free name after it. Its heading gives the command's {@code ending}. */
    public Path writeTo(Path folder, String ending) throws IOException {
        byte[] html = html(ending).getBytes(StandardCharsets.UTF_8);
        Files.createDirectories(folder);
        for (int number = 1; ; number++) {
            try {
                return WholeFiles.write(
                        folder.resolve("report" + (number == 1 ? "" : "-" + number) + ".html"),
                        html,
                        StandardOpenOption.CREATE_NEW);
            } catch (FileAlreadyExistsException taken) {
                // On to the next name.
            }
        }
    }

    private String html(String ending) throws IOException {
        Document page = Jsoup.parse(template());
        page.outputSettings().prettyPrint(false);
        page.title(title);
        Element body = page.body();
        body.appendElement("h1").text(title + ": " + ending);
        errors.forEach(error -> body.appendElement("pre").addClass("wrong").text(error));
        for (Figure figure : Stream.concat(summaries.stream(), figures.stream()).toList()) {
            try {
                figure.drawIn(body);
            } catch (RuntimeException e) {
                excuse(e).drawIn(body);
            }
        }
        Element details = body.appendElement("details").attr("open", summaries.isEmpty() && figures.isEmpty());
        details.appendElement("summary").text("The command's output");
        details.appendElement("pre").text(String.join("\n", output));
        return page.outerHtml();
    }

    private static String template() throws IOException {
        try (InputStream text = Page.class.getResourceAsStream("page.html")) {
            if (text == null) {
                throw new IOException("page.html is missing from the jar");
            }
            return new String(text.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
