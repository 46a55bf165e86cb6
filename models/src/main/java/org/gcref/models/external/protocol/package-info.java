/** The process of an adapter, its handshake, and the requests and replies that pass to and from it. */
@Internal
package org.gcref.models.external.protocol;

import org.gcref.spec.qual.Internal;
