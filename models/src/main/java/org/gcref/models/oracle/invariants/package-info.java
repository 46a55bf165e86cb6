/** A class for each family of invariants. */
@Internal
package org.gcref.models.oracle.invariants;

import org.gcref.spec.qual.Internal;
