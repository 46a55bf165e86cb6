/** The HTML page of a report. Every text goes in as a text node or an attribute, so no name can become markup. */
@Internal
package org.gcref.cli.report;

import org.gcref.spec.qual.Internal;
