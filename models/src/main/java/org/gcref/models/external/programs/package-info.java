/** Programs that are large enough for a production collector's blocks, spaces and threads. */
@Internal
package org.gcref.models.external.programs;

import org.gcref.spec.qual.Internal;
