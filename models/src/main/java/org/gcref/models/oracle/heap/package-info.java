/** The one decoder of a collector's words. */
@Internal
package org.gcref.models.oracle.heap;

import org.gcref.spec.qual.Internal;
