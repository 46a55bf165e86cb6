/**
 * Local heaps, globalisation and proxies. Sections are those of Marlow and Peyton Jones, "Multicore Garbage Collection
 * with Local Heaps".
 */
@Internal
package org.gcref.concurrent.policy.local;

import org.gcref.spec.qual.Internal;
