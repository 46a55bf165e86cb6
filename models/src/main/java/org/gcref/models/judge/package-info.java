/** Runs a collector and the reference in step, and compares them after every operation and around every collection. */
@Internal
package org.gcref.models.judge;

import org.gcref.spec.qual.Internal;
