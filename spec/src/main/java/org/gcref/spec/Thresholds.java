package org.gcref.spec;

/**
 * When a collector changes between copying, which leaves {@link Layout#BREADTH_FIRST}, and compaction, which leaves
 * {@link Layout#SLIDING}. It starts by copying. Both are percentages of the heap, and are compared after each
 * collection with the residency: the live words, plus those of the allocation that asked for the collection if they
 * fit.
 */
public record Thresholds(int copyBelow, int compactAbove) {}
