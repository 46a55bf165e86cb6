/** Concurrent marking and lazy sweeping. Sections are those of Boehm, Demers and Shenker, "Mostly Parallel Garbage Collection". */
@Internal
package org.gcref.concurrent.policy.marksweep;

import org.gcref.spec.qual.Internal;
