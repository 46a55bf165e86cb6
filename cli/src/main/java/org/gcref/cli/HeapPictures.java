package org.gcref.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gcref.cli.base.Output;
import org.gcref.cli.report.Bars;
import org.gcref.cli.report.Figure;
import org.gcref.cli.report.HeapMaps;
import org.gcref.cli.report.Shares;
import org.gcref.models.oracle.heap.Census;
import org.gcref.models.report.HeapMap;

/** The figures of {@code gcref heap}, gathered collector by collector. */
final class HeapPictures {
    private final Map<String, HeapMap> maps = new LinkedHashMap<>();
    private final Map<String, List<Long>> distances = new LinkedHashMap<>();
    private final List<Bars.Bar> words = new ArrayList<>();

    void add(String collector, Census census, Optional<HeapMap> map) {
        map.ifPresent(found -> maps.put(collector, found));
        distances.put(collector, census.distances());
        words.add(new Bars.Bar(collector, (double) census.liveWords(), Output.number(census.liveWords()), 0));
    }

    void drawOn(Output output, String summary) {
        if (!words.isEmpty()) {
            Stream.of(
                            Figure.paragraph(summary),
                            Figure.heading("Layouts"),
                            new HeapMaps(maps),
                            new Bars("Live words", words, OptionalDouble.empty()),
                            Figure.heading("Pointer distances"),
                            new Shares("The pointers by distance from parent to child", Census.BUCKETS, distances))
                    .forEach(figure -> output.summarise(() -> figure));
        }
    }
}
