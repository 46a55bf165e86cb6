package hotspot;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves the requests of docs/protocol.md, after start.sh has given the handshake. Its argument is the first of them. */
public final class Adapter {
    private final PrintWriter output =
            new PrintWriter(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
    private final Map<Integer, Attached> threads = new HashMap<>();
    private Mutator first;

    private record Attached(ExecutorService thread, Mutator mutator) {}

    private Adapter() {}

    public static void main(String[] arguments) throws IOException {
        Adapter adapter = new Adapter();
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = arguments[0]; line != null; line = input.readLine()) {
            adapter.serve(Request.read(line, input));
        }
        System.exit(0);
    }

    private void serve(Request request) {
        output.println(
                switch (request.verb()) {
                    case "open", "close" -> {
                        first = new Mutator(request.numbers().length == 0 ? 0 : request.operand(0));
                        yield "ok";
                    }
                    case "parallel" -> parallel(request.body());
                    case "flush" -> "flushed";
                    default -> first.answer(request);
                });
        if (request.verb().equals("flush") || request.verb().equals("close")) {
            output.flush();
        }
    }

    private String parallel(List<Request> blocks) {
        List<CompletableFuture<List<String>>> replies = new ArrayList<>();
        for (Request block : blocks) {
            Attached attached = threads.computeIfAbsent(
                    block.operand(0), number -> new Attached(Executors.newSingleThreadExecutor(), new Mutator(first)));
            replies.add(CompletableFuture.supplyAsync(
                    () -> block.body().stream().map(attached.mutator()::answer).toList(), attached.thread()));
            if (block.body().get(block.body().size() - 1).verb().equals("detach")) {
                threads.remove(block.operand(0)).thread().shutdown();
            }
        }
        replies.forEach(batch -> batch.join().forEach(output::println));
        return "ok";
    }
}
