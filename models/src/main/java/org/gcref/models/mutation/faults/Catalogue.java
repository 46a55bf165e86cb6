package org.gcref.models.mutation.faults;

import java.util.List;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Library;

/** The faults that come with gcref. */
public final class Catalogue {
    private static final List<String> ORIGINS = List.of("basic", "shipped", "traps", "blind", "operations");

    private Catalogue() {}

    public static List<Fault> all() {
        return ORIGINS.stream()
                .flatMap(origin -> FaultFile.parse(origin, Library.resource("faults/" + origin + ".faults")).stream())
                .toList();
    }

    /** The fault of this name. */
    public static Fault named(String name) {
        return named(name, all());
    }

    /** The same among some others. */
    public static Fault named(String name, List<Fault> faults) {
        return faults.stream()
                .filter(fault -> fault.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInput("gcref: unknown fault '" + name + "'; gcref faults --list names them"));
    }
}
