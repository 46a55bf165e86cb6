/** Two generations in one contiguous heap, with a major collection that can use all of it. */
@Internal
package org.gcref.concurrent.collectors.appel;

import org.gcref.spec.qual.Internal;
