package org.gcref.models.scene;

import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.reference.Node;
import org.gcref.spec.HeapView;

/**
 * One moment of a run.
 *
 * @param objects how many the reference can reach, of which only some may be drawn
 * @param layout what the heap's words hold; empty if the collector could not say
 * @param stopped whether the world was stopped. If not, a difference may be work in progress.
 */
public record Scene(Drawing expected, Drawing actual, int objects, List<Extent> layout, boolean stopped) {
    /** A root: what the reference has in it, and what the collector has. */
    public record Root(String name, @Nullable Node node, long pointer) {}

    /**
     * Looks at a heap, which may be corrupt.
     *
     * @param duplicates whether the collector may keep several copies of an immutable object
     */
    public static Scene of(List<Root> roots, HeapView view, int words, boolean duplicates, boolean stopped) {
        HeapScan heap = new HeapScan(view, words, stopped);
        Pairing pairing = Pairing.of(roots, heap, duplicates);
        List<Item> shown = Focus.on(pairing);
        Sketch sketch = Sketch.of(pairing, shown, heap);
        return new Scene(
                sketch.expected(), sketch.actual(), pairing.items().size(), Extents.of(heap, pairing, shown), stopped);
    }
}
