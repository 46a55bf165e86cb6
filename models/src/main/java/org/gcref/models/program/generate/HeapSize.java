package org.gcref.models.program.generate;

import org.gcref.spec.Addresses;
import org.gcref.spec.Guarantees;

/** How large a heap a program needs. */
public final class HeapSize {
    private HeapSize() {}

    /** A heap whose share just holds this many live words; at most the largest heap there is. */
    public static int holding(Guarantees guarantees, long liveWords) {
        long words = (liveWords * 100 + guarantees.sharePercent() - 1) / guarantees.sharePercent();
        words = Math.max(words, guarantees.minimumWords());
        while (words < Addresses.MAX_HEAP_WORDS && guarantees.shareOf((int) words) < liveWords) {
            words += 1 + words / 64;
        }
        return (int) Math.min(Addresses.MAX_HEAP_WORDS, words);
    }
}
