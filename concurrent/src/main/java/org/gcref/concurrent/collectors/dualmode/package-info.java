/** Copying while little is live, and compaction when much is. */
@Internal
package org.gcref.concurrent.collectors.dualmode;

import org.gcref.spec.qual.Internal;
