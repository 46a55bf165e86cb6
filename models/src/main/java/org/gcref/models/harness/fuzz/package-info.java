/**
 * The guided search: it keeps the programs and schedules that show something new of a collector, and mutates them. A trial is
 * planned from those that came at least 64 before it, so that the number of cores changes nothing. These count as new, outside the
 * judges and the monitors:
 *
 * <ul>
 *   <li>A comparison comes out less, equal or greater, a new number of times, in eight buckets.
 *   <li>The operands of a comparison that has not yet gone every way come closer.
 *   <li>Two announced steps follow each other, in one thread or in two.
 *   <li>Two lines touch one word from two threads; whether anything else orders them, and whether one came between two steps of the other.
 *   <li>In the focus: a path through three comparisons, a small difference of operands, two threads in it at once, or what a word
 *       went through behind a thread's back.
 * </ul>
 *
 * <p>Programs are mutated and spliced as trees, with their heap, options and schedule. Three fifths of the work on a collector with
 * threads goes on races, with up to five delays at sites that have been seen to race.
 */
@Internal
package org.gcref.models.harness.fuzz;

import org.gcref.spec.qual.Internal;
