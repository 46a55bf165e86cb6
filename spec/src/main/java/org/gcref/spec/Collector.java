package org.gcref.spec;

import java.util.List;
import java.util.ServiceLoader;
import org.gcref.spec.machine.Machine;

/** A garbage collector. Implementations are found by {@link ServiceLoader}, and keep no state of their own. */
public interface Collector {
    /** The name on the command line: lower-case words joined by hyphens. */
    String name();

    /** One sentence for {@code gcref list}. */
    String summary();

    /** What {@code --set} can change. */
    default List<Option> options() {
        return List.of();
    }

    /**
     * What the judges hold this collector to.
     *
     * @throws SettingsException if the settings contradict each other
     */
    Guarantees guarantees(Settings settings);

    /**
     * Makes an empty heap.
     *
     * @param machine the source of all memory and threads
     * @param words the size of object space, reserves included; at least {@link Guarantees#minimumWords}
     * @param observer to be told of every collection
     */
    Heap open(Machine machine, int words, Settings settings, HeapObserver observer);
}
