/** Compiles edited copies of collectors. */
@Internal
package org.gcref.models.mutation.patch;

import org.gcref.spec.qual.Internal;
