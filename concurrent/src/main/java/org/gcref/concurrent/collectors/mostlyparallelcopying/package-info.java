/** The copying collector that section 7 of Boehm, Demers and Shenker, "Mostly Parallel Garbage Collection", proposes. */
@Internal
package org.gcref.concurrent.collectors.mostlyparallelcopying;

import org.gcref.spec.qual.Internal;
