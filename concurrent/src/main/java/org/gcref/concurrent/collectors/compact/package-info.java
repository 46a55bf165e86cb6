/** Sliding compaction of the whole heap. */
@Internal
package org.gcref.concurrent.collectors.compact;

import org.gcref.spec.qual.Internal;
