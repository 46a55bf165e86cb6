/** Sequential two-space copying, in three orders. */
@Internal
package org.gcref.concurrent.policy.copy;

import org.gcref.spec.qual.Internal;
