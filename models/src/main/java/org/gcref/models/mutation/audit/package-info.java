/** Weakens each synchronising access in turn. */
@Internal
package org.gcref.models.mutation.audit;

import org.gcref.spec.qual.Internal;
