package org.gcref.models.machine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

class SpareThreadsTest {
    @Test
    void aSpareAndItsOwnSparesWorkForTheThreadThatAskedFirst() throws Exception {
        var direct = new CompletableFuture<Thread>();
        var nested = new CompletableFuture<Thread>();
        Future<?> unused = SpareThreads.start(() -> {
            direct.complete(RunThread.owner());
            var unusedToo = SpareThreads.start(() -> nested.complete(RunThread.owner()));
        });
        assertThat(direct.get()).isSameAs(Thread.currentThread());
        assertThat(nested.get()).isSameAs(Thread.currentThread());
        assertThat(RunThread.owner()).isSameAs(Thread.currentThread());
    }
}
