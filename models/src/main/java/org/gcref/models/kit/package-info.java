/** The conformance kit, for checking a collector from its own project's tests. This package is public API. */
package org.gcref.models.kit;
