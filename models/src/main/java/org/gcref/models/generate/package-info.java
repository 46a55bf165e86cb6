/** Makes scenarios: random programs from a seed, and every small heap. */
@Internal
package org.gcref.models.generate;

import org.gcref.spec.qual.Internal;
