/** The seam through which a collector reaches all that its threads share. */
package org.gcref.spec.machine;
