/** The collectors' own threads. */
@Internal
package org.gcref.concurrent.scheduler;

import org.gcref.spec.qual.Internal;
