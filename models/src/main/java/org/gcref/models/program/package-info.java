/** What is done to a heap, and how that can go wrong without the collector being at fault. */
@Internal
package org.gcref.models.program;

import org.gcref.spec.qual.Internal;
