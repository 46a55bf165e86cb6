package org.gcref.models.external;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gcref.models.external.SimulatedHeap.Item;

/**
 * Version 2 of the protocol on a {@link SimulatedHeap}, for a child JVM. Its arguments are a quirk and the lines of the
 * handshake. It runs the blocks of a {@code parallel} last first, so a thread that depends on an earlier one fails.
 */
final class SimulatedAdapter {
    private static final int RAW_ROOTS = 64;

    private final BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    private final PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
    private final String quirk;
    private final Map<Integer, Worker> threads = new HashMap<>();
    private SimulatedHeap heap;
    private int heaps;

    private record Request(String verb, List<Long> numbers, List<Request> body) {
        int at(int index) {
            return numbers.get(index).intValue();
        }
    }

    private SimulatedAdapter(String quirk) {
        this.quirk = quirk;
    }

    public static void main(String[] arguments) throws IOException {
        SimulatedAdapter adapter = new SimulatedAdapter(arguments[0]);
        adapter.out.println("gcref-protocol 2\nname simulated\n" + arguments[1].replace(';', '\n') + "\nready");
        adapter.out.flush();
        for (Request request = adapter.read(); request != null; request = adapter.read()) {
            adapter.out.println(adapter.serve(request));
            if (request.verb().equals("flush") || request.verb().equals("close")) {
                adapter.out.flush();
            }
        }
    }

    private Request read() throws IOException {
        String line = in.readLine();
        if (line == null || line.equals("end")) {
            return null;
        }
        String[] words = line.split(" ", -1);
        List<Request> body = new ArrayList<>();
        for (Request inner; List.of("repeat", "parallel", "thread").contains(words[0]) && (inner = read()) != null; ) {
            body.add(inner);
        }
        return new Request(
                words[0],
                Stream.of(words)
                        .filter(word -> !Character.isLetter(word.charAt(0)))
                        .map(Long::valueOf)
                        .toList(),
                body);
    }

    private String serve(Request request) {
        switch (request.verb()) {
            case "open" -> {
                heaps++;
                heap = new SimulatedHeap(quirk, request.numbers().get(1));
                threads.put(0, new Worker(new Item[request.at(0) + RAW_ROOTS]));
            }
            case "parallel" -> {
                Deque<String> replies = new ArrayDeque<>();
                for (int index = request.body().size() - 1; index >= 0; index--) {
                    Request block = request.body().get(index);
                    Worker worker = block.body().get(0).verb().equals("attach")
                            ? new Worker(threads.get(0).slots.clone())
                            : threads.get(block.at(0));
                    threads.put(block.at(0), worker);
                    replies.push(block.body().stream().map(worker::answer).collect(Collectors.joining("\n")));
                }
                replies.forEach(out::println);
            }
            default -> {
                return threads.get(0).answer(request);
            }
        }
        return "ok";
    }

    /** A thread. Its raw roots come after its slots. */
    private final class Worker {
        private static final String NO_ROOM = "out-of-memory";

        private final Item[] slots;
        private final int firstRaw;
        private long nextId = 1;

        Worker(Item[] slots) {
            this.slots = slots;
            firstRaw = slots.length - RAW_ROOTS;
            heap.roots.add(slots);
        }

        String answer(Request request) {
            try {
                Object reply = execute(request);
                if (reply instanceof Item item) {
                    return item.strength != null
                            ? "reference"
                            : "object " + item.id + " " + item.fields.length + " " + item.data.length
                                    + (heap.quirk.startsWith("no-addresses") ? "" : " " + item.address);
                }
                return String.valueOf(reply);
            } catch (RuntimeException e) {
                return "error " + e;
            }
        }

        private Item slot(Request r, int index) {
            return r.at(index) < 0 ? null : slots[r.at(index)];
        }

        private Item put(Request r, Item item) {
            slots[r.at(0)] = item;
            return item;
        }

        private Object execute(Request r) {
            if (quirk.equals("hangs-" + r.verb())) {
                new CompletableFuture<>().join();
            }
            switch (r.verb()) {
                case "store" -> slot(r, 0).fields[quirk.equals("first-field-only") ? 0 : r.at(1)] = slot(r, 2);
                case "write" -> slot(r, 0).data[r.at(1)] = r.numbers().get(2);
                case "collect" -> collect();
                case "ids" -> nextId = r.numbers().get(0);
                case "finalise" -> heap.finalisable.add(slot(r, 0));
                case "pin", "unpin" -> slot(r, 0).pinned = r.verb().equals("pin");
                case "hide" ->
                    slots[firstRaw + r.at(0)] =
                            quirk.equals("no-interior") && r.at(2) > 0 ? heap.allocate(0, 0) : slot(r, 1);
                case "move" -> System.arraycopy(slot(r, 0).fields, r.at(1), slot(r, 2).fields, r.at(3), r.at(4));
                case "detach" -> heap.roots.remove(slots);
                case "attach", "idle", "noise", "drain", "close" -> {}
                default -> {
                    return evaluate(r);
                }
            }
            return "ok";
        }

        private void collect() {
            heap.collect();
            if (quirk.equals("last-words")) {
                out.println("# A fatal error");
                out.flush();
                System.exit(134);
            }

            if (quirk.equals("skips-last-slot")) {
                slots[firstRaw - 1] = null;
            }
            if (quirk.equals("second-heap") && heaps == 2) {
                Arrays.fill(slots, null);
            }
        }

        private Object evaluate(Request r) {
            return switch (r.verb()) {
                case "new", "weak", "soft", "phantom" -> allocate(r);
                case "copy" -> put(r, slot(r, 1));
                case "load" -> put(r, slot(r, 1).fields[r.at(2)]);
                case "read" -> slot(r, 0).data[r.at(1)];
                case "same" -> Objects.equals(slot(r, 0), slot(r, 1)) ? 1 : 0;
                case "count" -> heap.count();
                case "deref" -> put(r, slot(r, 1).value);
                case "cleared" -> slot(r, 0).key == null ? 1 : 0;
                case "take" -> put(r, heap.queue.poll());
                case "reveal" -> put(r, slots[firstRaw + r.at(1)]);
                case "hash" -> quirk.equals("hash-moves") ? slot(r, 0).address : slot(r, 0).id;
                case "cas" -> swap(r);
                case "repeat" -> repeat(r);
                case "digest" -> digest();
                case "coverage" -> Long.numberOfLeadingZeros(nextId) + " " + (64 + heap.count());
                default -> "flushed";
            };
        }

        private Object allocate(Request r) {
            boolean plain = r.verb().equals("new");
            Item item = plain ? heap.allocate(r.at(1), r.at(2)) : heap.allocate(0, 0);
            if (item == null) {
                return NO_ROOM;
            }
            if (plain) {
                item.id = nextId++;
            } else {
                item.strength = r.verb();
                item.key = slot(r, 1);
                item.value =
                        r.verb().equals("phantom") ? null : slot(r, r.numbers().size() - 1);
            }
            return put(r, item);
        }

        private Item swap(Request r) {
            Item seen = slot(r, 1).fields[r.at(2)];
            slot(r, 1).fields[r.at(2)] = Objects.equals(seen, slot(r, 3)) ? slot(r, 4) : seen;
            return put(r, seen);
        }

        private Long repeat(Request loop) {
            for (long pass = 0; pass < loop.numbers().get(0); pass++) {
                for (Request request : loop.body()) {
                    Object reply = execute(request);
                    if (NO_ROOM.equals(reply)
                            || (request.verb().equals("repeat")
                                    && (Long) reply < request.numbers().get(0))) {
                        return pass;
                    }
                }
            }
            return loop.numbers().get(0);
        }

        private String digest() {
            long[] hash = {0};
            LongConsumer mix = word -> hash[0] = hash[0] * 1_000_003 + word;
            Set<Item> seen = new HashSet<>();
            Deque<Item> found = new ArrayDeque<>();
            Consumer<Item> reach = item -> {
                mix.accept(item == null ? 0 : item.strength != null ? -1 : item.id);
                found.addAll(item != null && seen.add(item) ? List.of(item) : List.of());
            };
            StringBuilder states = new StringBuilder();
            Arrays.stream(slots, 0, firstRaw).forEach(reach);
            for (Item item = found.poll(); item != null; item = found.poll()) {
                if (item.strength != null) {
                    states.append(item.value == null ? 0 : 1);
                    reach.accept(item.value);
                } else {
                    mix.accept(item.fields.length);
                    mix.accept(item.data.length);
                    Arrays.stream(item.fields).forEach(reach);
                    Arrays.stream(item.data).forEach(mix);
                }
            }
            return hash[0] + " " + states;
        }
    }
}
