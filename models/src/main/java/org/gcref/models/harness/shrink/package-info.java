/** Makes a failing trial small. */
@Internal
package org.gcref.models.harness.shrink;

import org.gcref.spec.qual.Internal;
