/** Whole programs, each written once against {@link org.gcref.spec.Mutator}. Each checks its own result. */
@Internal
package org.gcref.stress.programs;

import org.gcref.spec.qual.Internal;
