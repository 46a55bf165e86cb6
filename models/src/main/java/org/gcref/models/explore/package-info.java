/**
 * The explorer: a stateless model checker behind {@link org.gcref.spec.machine.Machine}. It runs a program again and
 * again, choosing every thread switch and every stale read. docs/explorer.md states its memory model and what a verdict
 * means.
 */
@Internal
package org.gcref.models.explore;

import org.gcref.spec.qual.Internal;
