/** Aims the gate at what a git diff has changed. */
@Internal
package org.gcref.models.mutation.change;

import org.gcref.spec.qual.Internal;
