/** Write barriers, and what they record: remembered sets and dirty bits. */
@Internal
package org.gcref.concurrent.barrier;

import org.gcref.spec.qual.Internal;
