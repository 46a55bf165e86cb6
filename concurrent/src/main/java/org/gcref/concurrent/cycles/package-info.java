/**
 * What the two mostly-parallel collectors share: dirty bits, the barrier, the order of a cycle, the daemon and its
 * pacing. Sections are those of Boehm, Demers and Shenker, "Mostly Parallel Garbage Collection".
 */
@Internal
package org.gcref.concurrent.cycles;

import org.gcref.spec.qual.Internal;
