package org.gcref.models.oracle;

import org.gcref.models.oracle.heap.RawHeap;
import org.gcref.models.oracle.state.Roots;

/**
 * The reference's roots and the collector's heap at one moment. It can be read only during the call that passes it.
 *
 * @param duplicates whether the collector may keep several copies of an immutable object
 * @param stopped whether the world is stopped. If not, a difference may be work in progress.
 */
public record Snapshot(Roots roots, RawHeap heap, boolean duplicates, boolean stopped) {}
