/** A heap in blocks of one size: their descriptors, and an allocator for them. */
@Internal
package org.gcref.concurrent.blocks;

import org.gcref.spec.qual.Internal;
