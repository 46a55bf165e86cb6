package hotspot;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A request, with the requests in its block if it opens one.
 *
 * @param numbers its operands, with 0 for one that is a word
 */
record Request(String verb, String word, long[] numbers, List<Request> body) {
    private static final List<String> BLOCKS = List.of("repeat", "parallel", "thread");

    /** The request that begins with a line; null at the end of a block or of the input. */
    static Request read(String line, BufferedReader input) throws IOException {
        if (line == null || line.equals("end")) {
            return null;
        }
        String[] words = line.split(" ", -1);
        long[] numbers = new long[words.length - 1];
        for (int index = 0; index < numbers.length; index++) {
            numbers[index] = Character.isLetter(words[index + 1].charAt(0)) ? 0 : Long.parseLong(words[index + 1]);
        }
        List<Request> body = new ArrayList<>();
        if (BLOCKS.contains(words[0])) {
            for (Request inner; (inner = read(input.readLine(), input)) != null; ) {
                body.add(inner);
            }
        }
        return new Request(words[0].intern(), words[words.length - 1], numbers, body);
    }

    int operand(int index) {
        return (int) numbers[index];
    }
}
