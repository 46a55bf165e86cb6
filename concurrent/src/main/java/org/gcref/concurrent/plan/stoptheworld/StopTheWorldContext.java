package org.gcref.concurrent.plan.stoptheworld;

import org.gcref.concurrent.alloc.AllocationArea;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.machine.Machine;

/** What a {@link StopTheWorldPlan} works with. */
public record StopTheWorldContext(Machine machine, HeapMemory memory, AllocationArea area, HeapObserver observer) {}
