/** Pictures of a heap beside the reference's, as data. Nothing here gives a verdict, and a large heap is summarised. */
@Internal
package org.gcref.models.scene;

import org.gcref.spec.qual.Internal;
