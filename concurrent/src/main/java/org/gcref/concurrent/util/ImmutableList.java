package org.gcref.concurrent.util;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.NonNull;

/** A list that cannot change. Threads may share one outside the machine, which a field of type List would not show. */
public final class ImmutableList<T extends @NonNull Object> {
    private final List<T> items;

    public ImmutableList(List<T> items) {
        this.items = List.copyOf(items);
    }

    public static <T extends @NonNull Object> ImmutableList<T> of(int size, IntFunction<T> item) {
        List<T> items = new ArrayList<>();
        for (int index = 0; index < size; index++) {
            items.add(item.apply(index));
        }
        return new ImmutableList<>(items);
    }

    public T get(int index) {
        return items.get(index);
    }

    public int size() {
        return items.size();
    }

    public List<T> list() {
        return items;
    }
}
