package org.gcref.concurrent.policy.local;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.parallelcopy.ParallelGlobalHeap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Settings;
import org.gcref.spec.machine.Machine;

/** The parts of one heap that all of its processors share. */
public record LocalHeapsContext(
        Machine machine,
        LocalHeapsSettings settings,
        HeapObserver observer,
        ParallelGlobalHeap space,
        HeapMemory memory,
        BlockDescriptors blocks,
        AreaMap areas,
        ProxyOwnerTable proxyOwners,
        GlobalCollectionTrigger trigger) {

    public static LocalHeapsContext create(Machine machine, int words, Settings settings, HeapObserver observer) {
        ParallelGlobalHeap space = new ParallelGlobalHeap(machine, words, settings);
        LocalHeapsSettings local = LocalHeapsSettings.of(settings);
        Globaliser.registerMonitor(machine);
        return new LocalHeapsContext(
                machine,
                local,
                observer,
                space,
                space.memory(),
                space.blocks(),
                new AreaMap(machine, space.memory(), space.blocks()),
                new ProxyOwnerTable(machine),
                new GlobalCollectionTrigger(machine, local.globalMinimum()));
    }
}
