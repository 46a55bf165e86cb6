/** Tail-first copying that replaces a pointer to the very next word by one header bit. */
@Internal
package org.gcref.concurrent.collectors.tailcompact;

import org.gcref.spec.qual.Internal;
