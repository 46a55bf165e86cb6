/** The scenario language: its parser, its interpreter and its library. */
@Internal
package org.gcref.models.program.scenario;

import org.gcref.spec.qual.Internal;
