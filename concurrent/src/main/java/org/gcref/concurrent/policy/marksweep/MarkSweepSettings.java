package org.gcref.concurrent.policy.marksweep;

import java.util.List;
import org.gcref.concurrent.plan.concurrent.ConcurrentSettings;
import org.gcref.spec.Option;
import org.gcref.spec.Settings;

/**
 * The options of the mark-sweep collector.
 *
 * @param shallowCleaning whether a cleaning pass is operation M' rather than M
 * @param black whether an object that is allocated during marking is marked at once
 */
public record MarkSweepSettings(
        int workers,
        int quantum,
        boolean partialCycles,
        int stackEntries,
        int registers,
        boolean shallowCleaning,
        boolean black,
        boolean conservative) {
    private static final Option WORKERS = Option.number(
                    "workers",
                    "The threads that mark, counting the one that runs the cycle.",
                    1,
                    1024,
                    1,
                    1,
                    1,
                    2,
                    2,
                    3,
                    4)
            .whenExplored(2);
    private static final Option QUANTUM = Option.number(
                    "quantum",
                    "The words that a marker scans before it calls the other workers, and between two offers of work to them.",
                    1,
                    1 << 16,
                    4096,
                    1,
                    1,
                    2,
                    16)
            .whenExplored(1);
    private static final Option PARTIAL_CYCLES = Option.choice(
            "partial-cycles",
            "Whether most cycles keep the old marks. Without them every cycle is full, as in the paper's basic algorithm.",
            "true",
            "false");
    private static final Option MARK_STACK = Option.number(
            "mark-stack",
            "The entries of the mark stack. An object that finds it full has its pages dirtied instead.",
            0,
            1 << 24,
            1 << 16,
            1,
            4);
    private static final Option REGISTERS = Option.number(
            "registers",
            "The root slots of each mutator that the final stop always scans. The others have dirty bits.",
            0,
            Integer.MAX_VALUE,
            64,
            0,
            2);
    private static final Option CLEANING = Option.choice(
            "cleaning",
            "Whether a cleaning pass traces from the dirty pages (M), or marks one step and dirties where it lands (M').",
            "trace",
            "step");
    private static final Option NEW_OBJECTS = Option.choice(
            "new-objects",
            "Whether a small object that is allocated during marking starts unmarked or marked.",
            "white",
            "black");
    private static final Option CONSERVATIVE = Option.choice(
            "conservative",
            "Whether a data word that equals an object's address keeps it. Pointer-free objects are never scanned.",
            "false",
            "true");

    boolean parallel() {
        return workers > 1;
    }

    public static List<Option> options() {
        return ConcurrentSettings.options(
                WORKERS, QUANTUM, PARTIAL_CYCLES, MARK_STACK, REGISTERS, CLEANING, NEW_OBJECTS, CONSERVATIVE);
    }

    public static MarkSweepSettings of(Settings settings) {
        return new MarkSweepSettings(
                settings.number(WORKERS),
                settings.number(QUANTUM),
                settings.text(PARTIAL_CYCLES).equals("true"),
                settings.number(MARK_STACK),
                settings.number(REGISTERS),
                settings.text(CLEANING).equals("step"),
                settings.text(NEW_OBJECTS).equals("black"),
                settings.text(CONSERVATIVE).equals("true"));
    }
}
