/** The collector of Marlow and Peyton Jones, "Multicore Garbage Collection with Local Heaps". */
@Internal
package org.gcref.concurrent.collectors.localheaps;

import org.gcref.spec.qual.Internal;
