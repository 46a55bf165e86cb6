/** What every optimised collector shares: object space, root slots, mutator operations and safepoints. */
@Internal
package org.gcref.concurrent.runtime;

import org.gcref.spec.qual.Internal;
