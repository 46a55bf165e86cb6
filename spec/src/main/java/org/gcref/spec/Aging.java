package org.gcref.spec;

/**
 * How a generational collector ages its objects. Every generation but the oldest has {@code steps} steps, and objects
 * are born in the first. A survivor moves to the next step, or from the last to the next generation. That holds
 * of full collections too, so one that promotes every survivor at once has no aging to declare.
 *
 * @param eager whether a survivor that is reached from an older object that is not mutable goes straight to that
 *     object's generation and step
 */
public record Aging(int generations, int steps, boolean eager) {}
