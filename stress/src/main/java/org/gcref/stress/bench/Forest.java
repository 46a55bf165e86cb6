package org.gcref.stress.bench;

import java.util.SplittableRandom;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;

/** A client that keeps a table of small mutable trees, and replaces one of them with each request. */
final class Forest {
    private static final int DEPTH = 6;
    private static final int TABLE = Tree.slots(DEPTH);
    static final int SLOTS = TABLE + 1;
    static final long TREE_WORDS = Tree.nodes(DEPTH) * Tree.NODE_WORDS + 1;

    /** One tree in this many is ever replaced. */
    private static final int HOT = 100;

    /** How many old trees a request stores to, if the client dirties all pages. */
    private static final int STORES = 4;

    private final Mutator mutator;
    private final Tree tree;
    private final int trees;
    private final boolean dirtiesAll;
    private final SplittableRandom random = new SplittableRandom(1);

    Forest(Mutator mutator, int trees, boolean dirtiesAll) {
        this.mutator = mutator;
        this.trees = trees;
        this.dirtiesAll = dirtiesAll;
        tree = new Tree(mutator, DEPTH, Kind.MUTABLE);
    }

    void plant() {
        Tree.require(mutator.allocateMutable(TABLE, trees, 0));
        for (int index = 0; index < trees; index++) {
            replace(index);
        }
    }

    private void replace(int index) {
        tree.build(0);
        mutator.store(TABLE, index, 0);
    }

    void request() {
        replace(random.nextInt(1 + trees / HOT));
        for (int store = 0; dirtiesAll && store < STORES; store++) {
            mutator.load(0, TABLE, random.nextInt(trees));
            mutator.load(1, 0, 0);
            mutator.store(0, 0, 1);
            mutator.copy(0, Mutator.NULL);
            mutator.copy(1, Mutator.NULL);
        }
    }

    void verify() {
        for (int index = 0; index < trees; index++) {
            mutator.load(0, TABLE, index);
            tree.verify();
        }
    }
}
