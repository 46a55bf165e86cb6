package org.gcref.stress.races;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Names a fault under which a race must show a forbidden outcome: a seeded one, or one in {@code twins.faults}. */
@Retention(RetentionPolicy.RUNTIME)
@interface BrokenTwin {
    String value();
}
