/** The checking machine: a {@link org.gcref.spec.machine.Machine} that watches every access and picks every switch. */
@Internal
package org.gcref.models.machine;

import org.gcref.spec.qual.Internal;
