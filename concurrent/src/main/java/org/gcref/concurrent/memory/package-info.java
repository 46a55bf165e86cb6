/** Object space, and small tools for addresses. */
@Internal
package org.gcref.concurrent.memory;

import org.gcref.spec.qual.Internal;
