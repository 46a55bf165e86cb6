/** Sliding compaction in place: marking by pointer reversal, and Jonkers' threading. */
@Internal
package org.gcref.concurrent.policy.compact;

import org.gcref.spec.qual.Internal;
