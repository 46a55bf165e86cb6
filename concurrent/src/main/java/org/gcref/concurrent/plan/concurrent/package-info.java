/**
 * A heap that is collected beside its mutators: the order of a cycle, and its pacing. Sections are those of Boehm,
 * Demers and Shenker, "Mostly Parallel Garbage Collection".
 */
@Internal
package org.gcref.concurrent.plan.concurrent;

import org.gcref.spec.qual.Internal;
