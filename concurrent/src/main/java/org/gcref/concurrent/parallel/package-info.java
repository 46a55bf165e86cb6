/**
 * Parallel generational copying on a block-structured heap. Section numbers refer to Marlow, Harris, James and Peyton
 * Jones, "Parallel Generational-Copying Garbage Collection with a Block-Structured Heap". The classes that race are
 * public so that JCStress can drive them.
 */
@Internal
package org.gcref.concurrent.parallel;

import org.gcref.spec.qual.Internal;
