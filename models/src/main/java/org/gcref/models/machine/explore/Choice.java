package org.gcref.models.machine.explore;

/** One decision of the scheduler: which thread goes next, and the {@linkplain MemoryModel age} of its access. */
record Choice(int thread, int age) {}
