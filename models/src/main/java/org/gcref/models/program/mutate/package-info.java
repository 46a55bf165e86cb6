/** Programs that say {@code allow mistakes}, so that any edit gives another: writing, mutating and splicing them. */
@Internal
package org.gcref.models.program.mutate;

import org.gcref.spec.qual.Internal;
