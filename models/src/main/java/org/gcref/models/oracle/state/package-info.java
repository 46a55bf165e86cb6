/** The reference's side of a run: slots, roots, and the stores that are still racing. */
@Internal
package org.gcref.models.oracle.state;

import org.gcref.spec.qual.Internal;
