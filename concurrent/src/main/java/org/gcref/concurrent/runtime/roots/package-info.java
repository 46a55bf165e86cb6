/**
 * The roots: slots, and the tables of sparks, stable pointers and pins. The tables lie outside the heap, and grow with use. A
 * collection shrinks one that is less than an eighth full, so that a burst does not slow the later ones. A concurrent collector
 * traces from them while the mutators run, but its final stop reads each entry again.
 */
@Internal
package org.gcref.concurrent.runtime.roots;

import org.gcref.spec.qual.Internal;
