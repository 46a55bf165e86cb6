package org.gcref.models.harness.run;

/** A collector that the oracle cannot see into, and that carries out its own trials. It limits its own waits. */
public interface TrialRunner {
    Outcome perform(Trial<?> trial);
}
