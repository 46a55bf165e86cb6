/** The gate: puts a collector before every judge, and shrinks what fails. */
@Internal
package org.gcref.models.check;

import org.gcref.spec.qual.Internal;
