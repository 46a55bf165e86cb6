package org.gcref.cli.report;

import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Results as JUnit XML, which CI servers show: a suite for each collector. */
public final class JUnitReport {
    /** What XML 1.0 cannot hold, even escaped. */
    private static final Pattern ILLEGAL =
            Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private final Map<String, List<Case>> suites = new LinkedHashMap<>();

    /** How a case ended. */
    public enum Result {
        PASSED("system-out"),
        FAILED("failure"),
        /** It was inconclusive, or its input was bad. */
        ERROR("error"),
        SKIPPED("skipped");

        private final String element;

        Result(String element) {
            this.element = element;
        }
    }

    /** One test case. A CI server lists its {@code message}, and shows its {@code detail} on request. */
    public record Case(String name, Result result, Duration time, String message, String detail) {}

    public void add(String suite, Case added) {
        suites.computeIfAbsent(suite, absent -> new ArrayList<>()).add(added);
    }

    /** The document, for a command with this name. */
    public String xml(String title) {
        StringWriter text = new StringWriter();
        try {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            begin(xml, 0, "testsuites", title);
            writeTotals(xml, suites.values().stream().flatMap(List::stream).toList());
            for (Map.Entry<String, List<Case>> suite : suites.entrySet()) {
                begin(xml, 1, "testsuite", suite.getKey());
                writeTotals(xml, suite.getValue());
                for (Case each : suite.getValue()) {
                    write(xml, suite.getKey(), each);
                }
                end(xml, 1);
            }
            end(xml, 0);
            xml.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private static void write(XMLStreamWriter xml, String suite, Case each) throws XMLStreamException {
        begin(xml, 2, "testcase", each.name());
        xml.writeAttribute("classname", legal(suite));
        xml.writeAttribute("time", seconds(each.time()));
        xml.writeStartElement(each.result().element);
        if (each.result() != Result.PASSED) {
            xml.writeAttribute("message", legal(each.message()));
        }
        xml.writeCharacters(legal((each.message() + "\n" + each.detail()).strip()));
        xml.writeEndElement();
        xml.writeEndElement();
    }

    private static void writeTotals(XMLStreamWriter xml, List<Case> cases) throws XMLStreamException {
        Function<Result, String> count = result -> Long.toString(
                cases.stream().filter(each -> each.result() == result).count());
        xml.writeAttribute("tests", Integer.toString(cases.size()));
        xml.writeAttribute("failures", count.apply(Result.FAILED));
        xml.writeAttribute("errors", count.apply(Result.ERROR));
        xml.writeAttribute("skipped", count.apply(Result.SKIPPED));
        xml.writeAttribute("time", seconds(cases.stream().map(Case::time).reduce(Duration.ZERO, Duration::plus)));
    }

    private static void begin(XMLStreamWriter xml, int depth, String element, String name) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
        xml.writeStartElement(element);
        xml.writeAttribute("name", legal(name));
    }

    private static void end(XMLStreamWriter xml, int depth) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth));
        xml.writeEndElement();
    }

    private static String seconds(Duration time) {
        return String.format(Locale.ROOT, "%.3f", time.toNanos() / 1e9);
    }

    private static String legal(String text) {
        return ILLEGAL.matcher(text).replaceAll("?");
    }
}
