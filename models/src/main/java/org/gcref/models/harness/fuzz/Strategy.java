package org.gcref.models.harness.fuzz;

/** The ways of making a trial, with the share of the work that each gets in a collector that may race, and in any other. */
enum Strategy {
    NEW_PROGRAM(10, 25),
    MUTANT(15, 40),
    COMPARISON(5, 12),
    LARGE(10, 23),
    NEW_RACE(25, 0),
    RACE_MUTANT(20, 0),
    DELAY(40, 0);

    private final int racing;
    private final int sequential;

    Strategy(int racing, int sequential) {
        this.racing = racing;
        this.sequential = sequential;
    }

    int share(boolean mayRace) {
        return mayRace ? racing : sequential;
    }
}
