/**
 * A stop-the-world heap that allocates by bumping a pointer. A {@link org.gcref.concurrent.bump.Plan} decides where,
 * and what a collection does.
 */
@Internal
package org.gcref.concurrent.bump;

import org.gcref.spec.qual.Internal;
