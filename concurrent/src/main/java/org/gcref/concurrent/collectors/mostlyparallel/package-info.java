/** The mark-sweep collector of Boehm, Demers and Shenker, "Mostly Parallel Garbage Collection". */
@Internal
package org.gcref.concurrent.collectors.mostlyparallel;

import org.gcref.spec.qual.Internal;
