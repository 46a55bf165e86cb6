/** What every command shares: output, progress, the exit status and the choice of collectors. */
@Internal
package org.gcref.cli.base;

import org.gcref.spec.qual.Internal;
