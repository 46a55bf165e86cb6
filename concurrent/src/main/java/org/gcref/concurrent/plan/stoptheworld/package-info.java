/** A heap that allocates by bumping a pointer and stops the world to collect. Its plan decides where, and how. */
@Internal
package org.gcref.concurrent.plan.stoptheworld;

import org.gcref.spec.qual.Internal;
