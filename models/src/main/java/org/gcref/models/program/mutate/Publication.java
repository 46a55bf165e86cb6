package org.gcref.models.program.mutate;

/** One thread publishes new objects, may go idle, and goes on using them, while others pick them up and use them too. */
final class Publication {
    private final ProgramWriter out;

    Publication(ProgramWriter out) {
        this.out = out;
    }

    void write() {
        int objects = 1 + out.random.nextInt(3);
        out.write("a = mutable " + objects + " 1");
        if (out.oneIn(2)) {
            out.age();
        }
        out.write("thread");
        for (int index = 0; index < objects; index++) {
            out.write("b = " + out.oneOf("mutable 1 1", "thunk : 1", "immutable b : 1"), "a." + index + " = b");
        }
        out.write(out.oneOf("idle", "idle", "collect minor", "a:0 = 1"));
        use("b");
        out.write("end");
        for (int readers = 1 + out.random.nextInt(2); readers > 0; readers--) {
            out.write("thread");
            for (int reads = 1 + out.random.nextInt(2); reads > 0; reads--) {
                out.write("c = a." + out.random.nextInt(objects));
                use("c");
            }
            out.write("end");
        }
        out.collect();
    }

    private void use(String object) {
        if (out.oneIn(2)) {
            out.write("compare " + object + ":0 1");
        } else {
            out.write("d = " + out.leaf(), object + ".0 = d", "update " + object + " d");
        }
    }
}
