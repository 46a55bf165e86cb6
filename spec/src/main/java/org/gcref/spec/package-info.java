/**
 * The contract between a collector and its judges: the object format ({@link org.gcref.spec.Header}), what a collector
 * implements ({@link org.gcref.spec.Collector}) and what it is held to ({@link org.gcref.spec.Invariant}).
 */
package org.gcref.spec;
