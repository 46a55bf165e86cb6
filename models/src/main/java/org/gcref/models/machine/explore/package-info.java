/** The search over schedules and stale reads. docs/explorer.md has its memory model. */
@Internal
package org.gcref.models.machine.explore;

import org.gcref.spec.qual.Internal;
