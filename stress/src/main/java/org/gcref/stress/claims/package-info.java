/** What the five papers claim, the experiment that tests each claim, and the rule for its verdict. */
@Internal
package org.gcref.stress.claims;

import org.gcref.spec.qual.Internal;
