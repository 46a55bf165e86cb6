/** Chooses the default trials of the gate, by what they cost and what they catch. */
@Internal
package org.gcref.stress.selection;

import org.gcref.spec.qual.Internal;
