/** JVM heap dumps as workloads: real object graphs, which no generator would think of. */
@Internal
package org.gcref.stress.dump;

import org.gcref.spec.qual.Internal;
