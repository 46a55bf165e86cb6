package org.gcref.models.program.scenario;

import org.checkerframework.checker.nullness.qual.Nullable;

/** Where data is read: a data word of {@code object}, or the number itself if there is no object. */
record Datum(@Nullable Operand object, long number) {}
