package org.gcref.models.machine.explore;

/** One decision of the scheduler: which thread goes next, and how many stores back it reads if it loads. */
record Choice(int thread, int age) {}
