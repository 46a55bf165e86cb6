/** Copying beside the mutators, which see only the originals until the final stop. */
@Internal
package org.gcref.concurrent.policy.replicating;

import org.gcref.spec.qual.Internal;
