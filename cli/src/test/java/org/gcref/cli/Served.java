package org.gcref.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/** A small precise collector behind the protocol, for a child JVM. Its argument names a way to misbehave. */
final class Served {
    private final String quirk;
    private final List<Cell> heap = new ArrayList<>();
    private final Deque<Integer> free = new ArrayDeque<>();
    private Cell[] slots = {};
    private int top;

    private static final class Cell {
        private final Cell[] fields;
        private final long[] data;
        private int address;
        private boolean freed;

        Cell(int pointers, int dataWords) {
            fields = new Cell[pointers];
            data = new long[dataWords];
        }
    }

    private Served(String quirk) {
        this.quirk = quirk;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Served served = new Served(arguments[0]);
        PrintWriter out = new PrintWriter(System.out, false, StandardCharsets.UTF_8);
        out.println(
                arguments.length > 1
                        ? arguments[1].replace(';', '\n')
                        : "gcref-protocol 1\nname served\nretention precise\nguarantees unmoved\nsupports counting reopening\nready");
        out.flush();
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            out.println(served.serve(line.split(" ", -1)));
            if (line.equals("flush")) {
                out.flush();
            }
        }
    }

    private Object serve(String[] words) throws InterruptedException {
        IntUnaryOperator number = index -> Integer.parseInt(words[index]);
        IntFunction<Cell> slot = index -> number.applyAsInt(index) < 0 ? null : slots[number.applyAsInt(index)];
        switch (words[0]) {
            case "open" -> {
                heap.clear();
                free.clear();
                slots = new Cell[0];
            }
            case "slots" -> slots = Arrays.copyOf(slots, number.applyAsInt(1));
            case "store" -> slot.apply(1).fields[number.applyAsInt(2)] = slot.apply(3);
            case "write" ->
                slot.apply(1).data[number.applyAsInt(2)] =
                        quirk.equals("narrow") ? (int) Long.parseLong(words[3]) : Long.parseLong(words[3]);
            case "collect" -> collect();
            default -> {
                return switch (words[0]) {
                    case "new" -> put(number.applyAsInt(1), allocate(number.applyAsInt(2), number.applyAsInt(3)));
                    case "copy" -> put(number.applyAsInt(1), slot.apply(2));
                    case "load" -> put(number.applyAsInt(1), slot.apply(2).fields[number.applyAsInt(3)]);
                    case "read" -> slot.apply(1).data[number.applyAsInt(2)];
                    case "count" ->
                        quirk.equals("wordy")
                                ? "x".repeat(1 << 20)
                                : quirk.equals("vague") ? "a few\033[2J" : "" + heap.size();
                    default -> "flushed";
                };
            }
        }
        return "ok";
    }

    private Cell allocate(int pointers, int dataWords) {
        Cell cell = new Cell(pointers, dataWords);
        cell.address =
                quirk.equals("overlapping") ? 1 : free.isEmpty() || quirk.equals("wasteful") ? ++top : free.pop();
        heap.add(cell);
        return cell;
    }

    private String put(int slot, Cell cell) {
        slots[slot] = cell;
        return cell == null
                ? "null"
                : cell.freed ? "freed" : "object " + cell.address + " " + cell.fields.length + " " + cell.data.length;
    }

    private void collect() throws InterruptedException {
        if (!heap.isEmpty() && (quirk.equals("crashing") || quirk.equals("hanging"))) {
            System.err.println("cannot go on");
            Thread.sleep(quirk.equals("hanging") ? Long.MAX_VALUE : 0);
            System.exit(70);
        }
        Set<Cell> marked = new HashSet<>();
        List<Cell> found = new ArrayList<>(Arrays.asList(slots));
        for (int next = 0; next < found.size(); next++) {
            Cell cell = found.get(next);
            if (cell != null && marked.add(cell)) {
                found.addAll(Arrays.asList(cell.fields).subList(0, quirk.equals("lossy") ? 0 : cell.fields.length));
                cell.address = quirk.equals("moving") ? ++top : cell.address;
            }
        }
        heap.forEach(cell -> cell.freed = !marked.contains(cell) && !quirk.equals("leaky"));
        heap.stream().filter(cell -> cell.freed).forEach(cell -> free.push(cell.address));
        heap.removeIf(cell -> cell.freed);
    }
}
