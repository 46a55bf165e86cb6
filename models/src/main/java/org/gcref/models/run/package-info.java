/** Runs one program on one collector and turns whatever happens, a hang included, into an outcome. */
@Internal
package org.gcref.models.run;

import org.gcref.spec.qual.Internal;
