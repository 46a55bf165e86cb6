/** Runs trials on every core, under a watchdog. */
@Internal
package org.gcref.models.harness.run;

import org.gcref.spec.qual.Internal;
