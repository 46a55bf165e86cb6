/** Production collectors, run on the same work as ours by small programs in their own languages. */
@Internal
package org.gcref.stress.peers;

import org.gcref.spec.qual.Internal;
