/** What a report shows beyond a verdict: the scenes around a failure, a heap's map, and the invariants that were at stake. */
@Internal
package org.gcref.models.evidence;

import org.gcref.spec.qual.Internal;
