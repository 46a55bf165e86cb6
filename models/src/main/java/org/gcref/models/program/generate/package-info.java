/** Generated programs, generated races and all small heaps. */
@Internal
package org.gcref.models.program.generate;

import org.gcref.spec.qual.Internal;
