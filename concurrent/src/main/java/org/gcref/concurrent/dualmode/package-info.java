/** Copying while little is live, and compaction when much is. */
@Internal
package org.gcref.concurrent.dualmode;

import org.gcref.spec.qual.Internal;
