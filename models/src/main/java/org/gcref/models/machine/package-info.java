/** The scheduler, on which the checking machine and the explorer both run. */
@Internal
package org.gcref.models.machine;

import org.gcref.spec.qual.Internal;
