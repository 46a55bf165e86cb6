package org.gcref.models.harness.shrink;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.gcref.models.program.BadInput;
import org.gcref.models.program.scenario.Scenario;
import org.gcref.spec.SettingsException;

/**
 * Makes a scenario smaller in few steps, for when each run is dear. It removes whole blocks before their insides, and
 * edits a line only once no more can go.
 */
public final class BlockReducer {
    private final String name;
    private final boolean keepsHeap;
    private final Predicate<Scenario> accepts;
    private final BooleanSupplier stop;
    private ScenarioText text;

    private BlockReducer(Scenario scenario, boolean keepsHeap, Predicate<Scenario> accepts, BooleanSupplier stop) {
        this.keepsHeap = keepsHeap;
        this.accepts = accepts;
        this.stop = stop;
        name = scenario.name();
        text = ScenarioText.of(scenario);
    }

    /**
     * Offers simpler scenarios, each made from the last that was accepted, until none is or it is time to stop.
     *
     * @param keepsHeap whether the size of the heap must stay as it is
     * @param edits whether to make edits that leave as many lines
     */
    public static void reduce(
            Scenario scenario, boolean keepsHeap, boolean edits, Predicate<Scenario> accepts, BooleanSupplier stop) {
        BlockReducer reducer = new BlockReducer(scenario, keepsHeap, accepts, stop);
        for (ScenarioText before = new ScenarioText(List.of());
                !reducer.text.equals(before) && !stop.getAsBoolean(); ) {
            before = reducer.text;
            for (int chunk = Math.max(1, before.size() / 2); chunk > 0; chunk /= 2) {
                reducer.removeChunks(chunk);
            }
            if (reducer.text.equals(before)) {
                reducer.editLines(edits);
            }
        }
    }

    private boolean hasHeapLine() {
        return text.size() > 0 && text.lines().get(0).get(0).equalsIgnoreCase("heap");
    }

    private void removeChunks(int chunk) {
        int first = hasHeapLine() ? 1 : 0;
        for (int end = text.size(); end > first && !stop.getAsBoolean(); ) {
            int start = startOfChunk(first, end, chunk);
            boolean removed = start < end && offer(text.without(start, end));
            // A block that is larger than the chunk, and must stay, is looked into.
            end = removed || (start < end && end - start <= chunk) ? start : end - 1;
        }
    }

    /** Goes back from {@code end} over whole statements, for at least one and otherwise at most so many lines. */
    private int startOfChunk(int first, int end, int chunk) {
        int start = end;
        int depth = 0;
        for (int line = end - 1; line >= first && depth >= 0 && (start == end || end - line <= chunk); line--) {
            depth -= Scenario.depthChange(text.lines().get(line));
            start = depth == 0 ? line : start;
        }
        return start;
    }

    private void editLines(boolean all) {
        for (int index = keepsHeap && hasHeapLine() ? 1 : 0; index < text.size() && !stop.getAsBoolean(); ) {
            if (text.edits(index).stream()
                    .map(Supplier::get)
                    .noneMatch(
                            edited -> !stop.getAsBoolean() && (all || edited.size() < text.size()) && offer(edited))) {
                index++;
            }
        }
    }

    /** A thunk is the shortest to write, but to a process it is only a mutable object under a stranger name. */
    private static long thunks(ScenarioText text) {
        return text.lines().stream().filter(line -> line.contains("thunk")).count();
    }

    private boolean offer(ScenarioText candidate) {
        if (!candidate.isSimplerThan(text)
                || thunks(candidate) > thunks(text)
                || (keepsHeap
                        && hasHeapLine()
                        && !candidate.lines().get(0).equals(text.lines().get(0)))) {
            return false;
        }
        try {
            boolean accepted = accepts.test(Scenario.parse(name, candidate.text()));
            text = accepted ? candidate : text;
            return accepted;
        } catch (BadInput | SettingsException notAProgram) {
            return false;
        }
    }
}
