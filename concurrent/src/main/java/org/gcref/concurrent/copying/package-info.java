/** Sequential two-space copying: the spaces, and what every copy order has in common. */
@Internal
package org.gcref.concurrent.copying;

import org.gcref.spec.qual.Internal;
