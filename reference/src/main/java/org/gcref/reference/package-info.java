/**
 * The meaning of a heap: what a program may do ({@link org.gcref.reference.Node}), what is live ({@link
 * org.gcref.reference.Liveness}) and where each layout puts it ({@link org.gcref.reference.Layouts}). Written to be
 * trusted on sight: one thread, plain Java objects, no tuning.
 */
@Internal
package org.gcref.reference;

import org.gcref.spec.qual.Internal;
