/** Seeded faults, which show that the gate can fail. */
@Internal
package org.gcref.models.faults;

import org.gcref.spec.qual.Internal;
