package org.gcref.models.judge;

/** The spark operations of a {@link CheckedMutator}. */
public record CheckedSparks(CheckedMutator mutator) {
    public void spark(int object) {
        Referee referee = mutator.heap().referee();
        SparkCheck.Spark spark;
        synchronized (referee) {
            spark = referee.sparks().begin(mutator.begin(object, node -> {}));
        }
        mutator.real().spark(object);
        synchronized (referee) {
            spark.finish();
            mutator.leave();
        }
    }

    public void take(int to) {
        Referee referee = mutator.heap().referee();
        boolean alone;
        synchronized (referee) {
            alone = !referee.racing();
            mutator.enter();
        }
        mutator.real().takeSpark(to);
        synchronized (referee) {
            mutator.leave();
            mutator.set(to, referee.sparks().taken(mutator.real().peek(to), alone));
        }
    }
}
