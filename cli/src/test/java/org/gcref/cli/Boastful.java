package org.gcref.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gcref.concurrent.plan.stoptheworld.StopTheWorldHeap;
import org.gcref.concurrent.policy.copy.Copier;
import org.gcref.concurrent.policy.copy.SemiSpacePlan;
import org.gcref.concurrent.policy.copy.TailFirstCopier;
import org.gcref.spec.Collector;
import org.gcref.spec.Guarantees;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Layout;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** An outside collector with a fault: it is {@code tail-copy}, but promises a breadth-first layout. */
public final class Boastful implements Collector {
    /** Registers it as a service in a folder, and returns that folder, for {@code --classpath}. */
    static Path registerIn(Path folder) throws IOException {
        Path services = Files.createDirectories(folder.resolve("META-INF/services"));
        Files.writeString(services.resolve(Collector.class.getName()), Boastful.class.getName());
        return folder;
    }

    @Override
    public String name() {
        return "boastful";
    }

    @Override
    public String summary() {
        return "Promises one order and leaves another.";
    }

    @Override
    public Guarantees guarantees(Settings settings) {
        return Guarantees.of(50, Layout.BREADTH_FIRST).withMinimumWords(2);
    }

    @Override
    public Heap open(Machine machine, int words, Settings settings, HeapObserver observer) {
        Copier.Factory copiers = (on, memory, from, to) -> new TailFirstCopier(on, memory, from, to) {
            @Override
            public Layout layout() {
                return Layout.BREADTH_FIRST;
            }
        };
        return new StopTheWorldHeap(machine, words, settings, observer, SemiSpacePlan.copiedBy(copiers));
    }
}
