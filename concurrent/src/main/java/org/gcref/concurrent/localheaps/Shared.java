package org.gcref.concurrent.localheaps;

import org.gcref.concurrent.blocks.Blocks;
import org.gcref.concurrent.parallel.ParallelSpace;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** The parts of one heap that all of its processors share. */
record Shared(
        Machine machine,
        LocalSettings settings,
        HeapObserver observer,
        ParallelSpace space,
        HeapMemory memory,
        Blocks blocks,
        Areas areas,
        Directory directory,
        Growth growth) {

    static Shared create(Machine machine, int words, Settings settings, HeapObserver observer) {
        ParallelSpace space = new ParallelSpace(machine, words, settings);
        LocalSettings local = LocalSettings.of(settings);
        return new Shared(
                machine,
                local,
                observer,
                space,
                space.memory(),
                space.blocks(),
                new Areas(machine, space.memory(), space.blocks()),
                new Directory(machine),
                new Growth(machine, local.globalMinimum()));
    }
}
