/** Two-space copying that places each object's tail straight after it. */
@Internal
package org.gcref.concurrent.collectors.tailcopy;

import org.gcref.spec.qual.Internal;
