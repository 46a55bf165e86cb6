package org.gcref.models.wrong;

import org.gcref.spec.Collector;
import org.gcref.spec.Invariant;

/** A wrong collector, the invariant that it breaks, and the most lines that showing it may take. */
record Fault(String name, Invariant invariant, int lines, Collector collector) {
    @Override
    public String toString() {
        return name;
    }
}
