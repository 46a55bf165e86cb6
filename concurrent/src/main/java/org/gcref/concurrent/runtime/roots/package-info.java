/** The roots, and the tables of those that are no mutator's. */
@Internal
package org.gcref.concurrent.runtime.roots;

import org.gcref.spec.qual.Internal;
