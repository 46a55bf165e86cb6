/** A model of the heap in an adapter's process, which predicts its replies or judges them. */
@Internal
package org.gcref.models.external.heap;

import org.gcref.spec.qual.Internal;
