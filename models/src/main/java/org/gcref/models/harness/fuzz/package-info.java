/** The guided search: it keeps the programs and schedules that show something new of a collector, and mutates them. */
@Internal
package org.gcref.models.harness.fuzz;

import org.gcref.spec.qual.Internal;
