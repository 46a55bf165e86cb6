/** Object graphs that every collector and every peer can load, so that all are timed on the same thing. */
@Internal
package org.gcref.stress.graphs;

import org.gcref.spec.qual.Internal;
