/** Tries the gate on PIT's mutants: to choose its default trials, and to show what it cannot tell apart in a change. */
@Internal
package org.gcref.stress.selection;

import org.gcref.spec.qual.Internal;
