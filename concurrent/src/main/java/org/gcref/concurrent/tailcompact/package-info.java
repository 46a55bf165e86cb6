/** Tail-first copying that replaces a pointer to the very next word by one header bit. */
@Internal
package org.gcref.concurrent.tailcompact;

import org.gcref.spec.qual.Internal;
