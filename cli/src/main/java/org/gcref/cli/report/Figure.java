package org.gcref.cli.report;

import org.jsoup.nodes.Element;

/** Something on a {@link Page}. */
@FunctionalInterface
public interface Figure {
    void drawIn(Element parent);

    static Figure heading(String text) {
        return parent -> parent.appendElement("h2").text(text);
    }

    static Figure paragraph(String text) {
        return parent -> parent.appendElement("p").text(text);
    }
}
