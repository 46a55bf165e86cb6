/** Seeded faults, and those of a user. */
@Internal
package org.gcref.models.mutation.faults;

import org.gcref.spec.qual.Internal;
