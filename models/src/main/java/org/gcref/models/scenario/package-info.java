/** The scenario language: reading it, running it, and the library of named scenarios. */
@Internal
package org.gcref.models.scenario;

import org.gcref.spec.qual.Internal;
