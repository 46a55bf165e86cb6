/** What every collector's heap and mutators extend. */
@Internal
package org.gcref.concurrent.runtime.mutator;

import org.gcref.spec.qual.Internal;
