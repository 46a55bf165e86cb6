/** Parallel generational copying on a block-structured heap. */
@Internal
package org.gcref.concurrent.collectors.parallel;

import org.gcref.spec.qual.Internal;
