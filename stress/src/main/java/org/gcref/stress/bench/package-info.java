/** Benchmarks. Each measurement runs under JMH in a JVM of its own, so one collector's profile never slows another. */
@Internal
package org.gcref.stress.bench;

import org.gcref.spec.qual.Internal;
