/** The {@code gcref} command and its output. The commands, flags and JSON keys are public; these classes are not. */
@Internal
package org.gcref.cli;

import org.gcref.spec.qual.Internal;
