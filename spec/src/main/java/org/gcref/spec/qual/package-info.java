/** Type qualifiers and markers. */
package org.gcref.spec.qual;
