package org.gcref.models.report;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.gcref.models.oracle.Probe;
import org.gcref.models.oracle.heap.Census;
import org.gcref.reference.Node;
import org.gcref.spec.HeapView;
import org.gcref.spec.Layout;
import org.gcref.spec.Scope;

/** Maps a heap after each collection, and keeps the last map. */
public final class HeapMapper implements Probe {
    private Supplier<Optional<HeapMap>> pending = Optional::empty;
    private volatile Optional<HeapMap> map = Optional.empty();

    @Override
    public void collecting(List<@Nullable Node> roots, List<Node> live, HeapView view) {
        pending = () -> Optional.of(HeapMap.of(view.regions(), live));
    }

    @Override
    public void collected(Scope scope, Layout layout, Census census) {
        map = pending.get();
        pending = Optional::empty;
    }

    public Optional<HeapMap> map() {
        return map;
    }
}
