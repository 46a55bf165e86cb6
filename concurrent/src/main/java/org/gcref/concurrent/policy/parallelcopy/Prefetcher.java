package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.LookAhead;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.spec.Addresses;
import org.gcref.spec.qual.Address;

/** What a worker loads before it scans a stretch of objects. */
final class Prefetcher {
    /** The last three are the ways that section 5.8 tries. */
    enum Mode {
        /** As {@link #FIELDS}, if the children are scattered. */
        ADAPTIVE,
        NONE,
        /** The children. */
        FIELDS,
        /** The scan block, ahead of the scan pointer. */
        SCAN,
        /** The allocation block, ahead of the allocation pointer. */
        TO_SPACE
    }

    private final Mode mode;
    private final HeapMemory memory;
    private final Workspace workspace;
    private final LookAhead children;

    Prefetcher(ParallelContext context, Workspace workspace) {
        this.workspace = workspace;
        mode = context.tuning().prefetch();
        memory = context.memory();
        BlockDescriptors blocks = context.blocks();
        children = new LookAhead(
                context.machine(),
                context.memory(),
                child -> BlockDescriptors.isCondemned(blocks.state(blocks.blockOf(child))));
    }

    void begin() {
        children.begin();
    }

    void end() {
        children.end();
    }

    void before(@Address int start, @Address int stop, int space) {
        switch (mode) {
            case ADAPTIVE -> children.loadIfScattered(start, stop);
            case FIELDS -> children.load(start, stop);
            case SCAN -> load(stop, Math.min(stop - start, workspace.scanLimit(space) - stop));
            case TO_SPACE ->
                load(workspace.free(space), Math.min(stop - start, workspace.limit(space) - workspace.free(space)));
            case NONE -> {}
        }
    }

    private void load(@Address int start, int words) {
        memory.prefetch(start, Addresses.plus(start, words));
    }
}
