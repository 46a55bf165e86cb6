package org.gcref.concurrent.cycles;

import java.util.List;
import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.concurrent.runtime.World;
import org.gcref.spec.machine.Machine;

/** The parts of one heap that a {@link Space} is built on. */
public record CycleContext(
        Machine machine,
        CycleSettings settings,
        HeapMemory memory,
        Pages pages,
        DirtyBits dirty,
        Pacer pacer,
        World<? extends Traced> world) {

    static CycleContext over(World<? extends Traced> world, CycleSettings settings) {
        Machine machine = world.machine();
        Pages pages = Pages.of(settings.pageWords(), world.memory().size());
        return new CycleContext(
                machine,
                settings,
                world.memory(),
                pages,
                new DirtyBits(machine, "dirty", pages.count(), settings.conditional()),
                new Pacer(machine, settings.triggerWords()),
                world);
    }

    /** The root slots of the mutators that are attached at this moment. One that attaches later dirties its own. */
    public List<RootPages> roots() {
        return world.mutators().stream().map(Traced::rootPages).toList();
    }
}
