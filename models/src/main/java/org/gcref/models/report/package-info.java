/** What a page shows of a heap or a failure. */
@Internal
package org.gcref.models.report;

import org.gcref.spec.qual.Internal;
