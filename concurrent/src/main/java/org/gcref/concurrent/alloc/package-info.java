/** Bump-pointer allocation, and the allocation of blocks. */
@Internal
package org.gcref.concurrent.alloc;

import org.gcref.spec.qual.Internal;
