/** A heap in blocks of one size: their descriptors, and the lists that they are on. */
@Internal
package org.gcref.concurrent.policy.block;

import org.gcref.spec.qual.Internal;
