/** Breadth-first two-space copying: the sequential baseline. */
@Internal
package org.gcref.concurrent.collectors.cheney;

import org.gcref.spec.qual.Internal;
