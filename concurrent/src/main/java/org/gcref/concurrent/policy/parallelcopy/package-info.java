/**
 * Copying by several workers. Sections are those of Marlow, Harris, James and Peyton Jones, "Parallel
 * Generational-Copying Garbage Collection with a Block-Structured Heap".
 */
@Internal
package org.gcref.concurrent.policy.parallelcopy;

import org.gcref.spec.qual.Internal;
