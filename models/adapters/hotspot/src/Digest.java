package hotspot;

import java.util.ArrayDeque;
import java.util.Queue;

/** The {@code digest} request. */
final class Digest {
    private static int epoch;

    private final Queue<Cell> found = new ArrayDeque<>();
    private long hash;

    private Digest() {}

    static String of(Cell[] slots) {
        epoch++;
        Digest digest = new Digest();
        StringBuilder states = new StringBuilder();
        for (Cell root : slots) {
            digest.reach(root);
        }
        for (Cell cell; (cell = digest.found.poll()) != null; ) {
            if (cell.reference != null) {
                Object value = cell.reference.get();
                states.append(value == null ? '0' : '1');
                digest.reach(value);
            } else {
                digest.read(cell);
            }
        }
        return digest.hash + " " + states;
    }

    private void read(Cell cell) {
        mix(cell.fields.length);
        mix(cell.data.length);
        for (Object field : cell.fields) {
            reach(field);
        }
        for (long word : cell.data) {
            mix(word);
        }
    }

    private void reach(Object object) {
        Cell cell = (Cell) object;
        mix(cell == null ? 0 : cell.id);
        if (cell != null && cell.mark != epoch) {
            cell.mark = epoch;
            found.add(cell);
        }
    }

    private void mix(long word) {
        hash = hash * 1_000_003 + word;
    }
}
