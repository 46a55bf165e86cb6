package org.gcref.concurrent.bump;

import org.gcref.concurrent.runtime.HeapMemory;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.machine.Machine;

/** What a {@link Plan} works with. */
public record PlanContext(Machine machine, HeapMemory memory, AllocationArea area, HeapObserver observer) {}
