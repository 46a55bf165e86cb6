package org.gcref.spec.qual;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.checkerframework.framework.qual.SubtypeOf;

/**
 * The index of a heap word. A size, an offset or a literal does not compile where an address is wanted.
 *
 * <p>Two misuses still pass: an address may stand where a plain number is wanted, and arithmetic on two addresses
 * counts as an address.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE_USE, ElementType.TYPE_PARAMETER})
@SubtypeOf(AnyValue.class)
public @interface Address {}
