package org.gcref.models.program.mutate;

import java.util.List;
import java.util.stream.Stream;

/** One thread publishes new objects, may go idle, and goes on using them, while others pick them up and use them too. */
final class Publication {
    private final ProgramWriter out;

    Publication(ProgramWriter out) {
        this.out = out;
    }

    void write() {
        List<Handover> ways = Stream.generate(() -> Handover.any(out))
                .limit(1 + out.random.nextInt(3))
                .toList();
        int width = ways.size() + out.random.nextInt(2);
        Handover.prepare(out, width);
        out.write("thread");
        for (int index = 0; index < ways.size(); index++) {
            out.write("c = " + out.oneOf("mutable 1 1", "thunk : 1", "immutable c : 1"));
            ways.get(index).put(out, index, width);
        }
        out.write(out.oneOf("idle", "idle", "collect minor", "drop d"));
        use();
        out.write("end");
        for (int readers = 1 + out.random.nextInt(2); readers > 0; readers--) {
            out.write("thread");
            for (int reads = 1 + out.random.nextInt(2); reads > 0; reads--) {
                int index = out.random.nextInt(ways.size());
                ways.get(index).take(out, index);
                use();
            }
            out.write("end");
        }
        out.collect();
    }

    private void use() {
        if (out.oneIn(2)) {
            out.write("compare c:0 1");
        } else {
            out.write("d = " + out.leaf(), "c.0 = d", "update c d");
        }
    }
}
