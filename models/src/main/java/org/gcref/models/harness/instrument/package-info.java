/** Loads a copy of a collector whose classes report what they do. */
@Internal
package org.gcref.models.harness.instrument;

import org.gcref.spec.qual.Internal;
