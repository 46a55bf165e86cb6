package org.gcref.models.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import org.gcref.spec.Collector;
import org.gcref.spec.Settings;

/** Finds collectors. */
public final class Registry {
    private Registry() {}

    /** The collectors that a class loader offers as services, those with the simplest guarantees first. */
    public static List<Collector> load(ClassLoader loader) {
        List<Collector> collectors = new ArrayList<>();
        ServiceLoader.load(Collector.class, loader).forEach(collectors::add);
        collectors.sort(Comparator.comparing(
                collector -> collector.guarantees(Settings.DEFAULTS).threads()));
        return collectors;
    }
}
