/** The bench command and its tables. */
@Internal
package org.gcref.cli.bench;

import org.gcref.spec.qual.Internal;
