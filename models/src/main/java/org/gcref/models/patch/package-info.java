/** Compiles edited copies of a collector's source, in memory. */
@Internal
package org.gcref.models.patch;

import org.gcref.spec.qual.Internal;
