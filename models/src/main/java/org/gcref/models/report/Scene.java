package org.gcref.models.report;

import java.util.List;
import org.gcref.models.oracle.Snapshot;
import org.gcref.models.oracle.heap.HeapImage;
import org.gcref.models.oracle.state.ObjectPath;

/**
 * One moment of a run.
 *
 * @param objects how many the reference can reach, of which only some may be drawn
 * @param layout what the heap's words hold; empty if the collector could not say
 * @param stopped whether the world was stopped. If not, a difference may be work in progress.
 */
public record Scene(Drawing expected, Drawing actual, int objects, List<Extent> layout, boolean stopped) {
    /** Looks at a heap, which may be corrupt. */
    static Scene of(Snapshot snapshot) {
        HeapImage image = HeapImage.lenient(snapshot.heap(), snapshot.stopped());
        Pairing pairing = Pairing.of(snapshot, image);
        List<ObjectPath> shown = ObjectSelection.on(pairing);
        DrawingBuilder builder = DrawingBuilder.of(pairing, shown, image);
        return new Scene(
                builder.expected(),
                builder.actual(),
                pairing.items().size(),
                Extents.of(image, pairing, shown),
                snapshot.stopped());
    }
}
