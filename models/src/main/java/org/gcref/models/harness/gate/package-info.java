/** Which trials a collector gets. */
@Internal
package org.gcref.models.harness.gate;

import org.gcref.spec.qual.Internal;
