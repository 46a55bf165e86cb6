/** A machine with seeded schedules, poison and monitors. */
@Internal
package org.gcref.models.machine.checking;

import org.gcref.spec.qual.Internal;
