/** Stopping and restarting the mutators. */
@Internal
package org.gcref.concurrent.runtime.safepoint;

import org.gcref.spec.qual.Internal;
