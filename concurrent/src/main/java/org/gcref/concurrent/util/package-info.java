/** A lock and a list that need nothing of a heap. */
@Internal
package org.gcref.concurrent.util;

import org.gcref.spec.qual.Internal;
