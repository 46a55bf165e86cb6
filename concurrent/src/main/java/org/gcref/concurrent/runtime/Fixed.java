package org.gcref.concurrent.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.NonNull;

/** A list that cannot change. Threads may share one outside the machine, which a field of type List would not show. */
public final class Fixed<T extends @NonNull Object> {
    private final List<T> items;

    public Fixed(List<T> items) {
        this.items = List.copyOf(items);
    }

    public static <T extends @NonNull Object> Fixed<T> of(int size, IntFunction<T> item) {
        List<T> items = new ArrayList<>();
        for (int index = 0; index < size; index++) {
            items.add(item.apply(index));
        }
        return new Fixed<>(items);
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
