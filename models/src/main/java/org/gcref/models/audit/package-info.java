/** Weakens the collectors' synchronising accesses one at a time, to see which are known to be needed. */
@Internal
package org.gcref.models.audit;

import org.gcref.spec.qual.Internal;
