/** Collectors in other processes, which speak the protocol of docs/protocol.md. */
@Internal
package org.gcref.models.external;

import org.gcref.spec.qual.Internal;
