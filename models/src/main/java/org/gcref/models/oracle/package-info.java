/** A collector in step with the reference: each operation and each collection is checked. */
@Internal
package org.gcref.models.oracle;

import org.gcref.spec.qual.Internal;
