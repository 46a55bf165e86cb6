/** Weak pointers and finalisers. */
@Internal
package org.gcref.concurrent.runtime.weak;

import org.gcref.spec.qual.Internal;
