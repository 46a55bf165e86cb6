package org.gcref.models.proofs;

import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcref.concurrent.barrier.DirtyBitBarrier;
import org.gcref.concurrent.barrier.DirtyBits;
import org.gcref.concurrent.collectors.parallel.ParallelCollector;
import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.memory.Pages;
import org.gcref.concurrent.policy.block.BlockDescriptors;
import org.gcref.concurrent.policy.local.RequestMailbox;
import org.gcref.concurrent.policy.marksweep.CellTable;
import org.gcref.concurrent.policy.marksweep.MarkBits;
import org.gcref.concurrent.policy.marksweep.SizeClasses;
import org.gcref.concurrent.policy.marksweep.Sweeper;
import org.gcref.concurrent.policy.parallelcopy.Forwarding;
import org.gcref.concurrent.runtime.roots.SparkPool;
import org.gcref.concurrent.runtime.roots.StablePointers;
import org.gcref.concurrent.runtime.safepoint.Safepoints;
import org.gcref.concurrent.scheduler.WorkerGang;
import org.gcref.concurrent.util.SpinLock;
import org.gcref.models.oracle.Subject;
import org.gcref.spec.Header;
import org.gcref.spec.Heap;
import org.gcref.spec.HeapObserver;
import org.gcref.spec.Kind;
import org.gcref.spec.Mutator;
import org.gcref.spec.Scope;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Signal;
import org.gcref.spec.machine.Task;
import org.gcref.spec.machine.Words;

/**
 * Small races on the real classes, each in several variants. They are public so that a build with a fault can load
 * them.
 */
public final class Bodies {
    static final long HEADER = Header.object(Kind.MUTABLE, 0, 1);
    static final long DATUM = 42;
    static final int WORKERS = 3;
    static final int PAGE_WORDS = 8;

    private Bodies() {}

    /** Records the first on this thread, and each other on one of its own. */
    private static void race(Machine machine, Runnable first, Runnable... others) {
        machine.announce("begin");
        List<Task> tasks =
                Stream.of(others).map(other -> machine.spawn("other", other)).toList();
        first.run();
        tasks.forEach(Task::join);
    }

    /** Two workers evacuate the two-word object at 1, to 3 and to 5. One that may be duplicated lies in a second heap. */
    public static final class Claiming implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String strategy) {
            HeapMemory single = new HeapMemory(machine, 6);
            HeapMemory memory = strategy.equals("NONE") ? new HeapMemory(machine, 6) : single;
            memory.set(1, HEADER);
            memory.set(2, DATUM);
            Forwarding claim = new Forwarding(machine, memory);
            IntConsumer work = copy -> {
                long header = memory.getOpaque(1);
                machine.announce("mark answer "
                        + (Header.isObject(header)
                                ? claim.evacuate(Forwarding.Strategy.valueOf(strategy), 1, header, copy)
                                : claim.awaitForwarding(1)));
            };
            race(machine, () -> work.accept(3), () -> work.accept(5));
        }
    }

    /** One whole collection of a small tree by the parallel collector. */
    public static final class Collecting implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String scan) {
            Subject subject = new Subject(new ParallelCollector())
                    .with(Subject.WORKERS, "" + WORKERS)
                    .with("scan", scan)
                    .forExploring();
            try (Heap heap = subject.collector().open(machine, 1024, subject.settings(), HeapObserver.NONE);
                    Mutator mutator = heap.attach(5)) {
                for (int leaf = 0; leaf < 4; leaf++) {
                    mutator.allocateMutable(leaf, 1, 1);
                }
                mutator.allocate(0, Kind.IMMUTABLE, new int[] {0, 1}, new long[0]);
                mutator.allocate(2, Kind.IMMUTABLE, new int[] {2, 3}, new long[0]);
                mutator.allocate(0, Kind.IMMUTABLE, new int[] {0, 2}, new long[0]);
                IntStream.range(1, 4).forEach(slot -> mutator.copy(slot, Mutator.NULL));
                machine.announce("begin");
                mutator.collect(Scope.FULL);
                machine.announce("end");
            }
        }
    }

    /**
     * A mutator stores to the first words of two pages, and to one again, while the collector makes a cleaning pass.
     */
    public static final class Storing implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String dirtying) {
            HeapMemory memory = new HeapMemory(machine, 16);
            memory.clear(1, 16);
            Pages pages = Pages.of(PAGE_WORDS, 16);
            DirtyBits dirty =
                    new DirtyBits(machine, "dirty", 2, DirtyBits.Mode.valueOf(dirtying.toUpperCase(Locale.ROOT)));
            DirtyBitBarrier barrier = new DirtyBitBarrier(machine, memory, pages, dirty);
            machine.announce("begin");
            Task mutator = machine.spawn(
                    "mutator",
                    () -> IntStream.of(0, 1, 0).forEach(page -> {
                        barrier.storePointer(pages.start(page), 1);
                        machine.announce("mark returned 0");
                    }));
            dirty.clean(page -> memory.getAcquire(pages.start(page)));
            machine.announce("mark cleaned 0");
            mutator.join();
        }
    }

    /** Two threads each write under a lock. */
    public static final class Locking implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            SpinLock lock = new SpinLock(machine, "lock");
            Words guarded = machine.words("guarded", 1);
            Runnable work = () -> {
                lock.lock();
                guarded.set(0, 1);
                lock.unlock();
            };
            race(machine, work, work);
        }
    }

    /** Two workers claim one large object, for different spaces. */
    public static final class ClaimingLarge implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            BlockDescriptors blocks = new BlockDescriptors(machine, 1, PAGE_WORDS);
            IntConsumer work = space -> {
                if (blocks.claimLarge(0, space)) {
                    machine.announce("mark winner 0");
                } else {
                    blocks.claimedSpace(0);
                }
            };
            race(machine, () -> work.accept(0), () -> work.accept(1));
        }
    }

    /** A gang of three does two rounds. */
    public static final class Serving implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            Words work = machine.words("work", WORKERS);
            machine.announce("begin");
            WorkerGang gang = new WorkerGang(machine, WORKERS, worker -> {
                if (worker > 0) {
                    work.set(worker, 1);
                }
            });
            for (int round = 0; round < 2; round++) {
                work.set(0, 1);
                gang.run();
            }
            machine.announce("end");
            gang.shutDown();
        }
    }

    /** Two threads attach, run, try to stop the world, and detach. */
    public static final class Stopping implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            Safepoints safepoints = new Safepoints(machine);
            Words roots = machine.words("roots", 2);
            IntConsumer work = own -> {
                safepoints.enter();
                roots.set(own, 1);
                safepoints.poll();
                if (safepoints.tryStop()) {
                    roots.set(1 - own, 1);
                    safepoints.restart();
                }
                safepoints.leave();
            };
            race(machine, () -> work.accept(0), () -> work.accept(1));
        }
    }

    /** An owner pushes two sparks and pops until there is none, while a thief steals twice. */
    public static final class Stealing implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            SparkPool pool = new SparkPool(machine);
            race(
                    machine,
                    () -> {
                        pool.push(1);
                        pool.push(2);
                        for (int pops = 0; pops < 3; pops++) {
                            machine.announce("mark took " + pool.pop());
                        }
                    },
                    () -> {
                        for (int steals = 0; steals < 2; steals++) {
                            machine.announce("mark took " + pool.steal());
                        }
                    });
        }
    }

    /** The collector finishes the sweep of two blocks while a mutator sweeps for a cell. */
    public static final class Sweeping implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            SizeClasses classes = SizeClasses.of(Pages.of(PAGE_WORDS, 2 * PAGE_WORDS));
            Sweeper sweeper = new Sweeper(
                    machine,
                    new CellTable(machine, new HeapMemory(machine, 2 * PAGE_WORDS), classes),
                    new MarkBits(machine, 2 * PAGE_WORDS, false));
            sweeper.blockFor(0);
            sweeper.blockFor(0);
            sweeper.queueAll(word -> 0);
            race(
                    machine,
                    () -> {
                        sweeper.finish(() -> {});
                        machine.announce("mark returned 0");
                    },
                    () -> sweeper.blockFor(0));
        }
    }

    /** An entry is freed and used again, and the table grows, under a look-up of its first handle. */
    public static final class LookingUp implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            StablePointers table = new StablePointers(machine);
            machine.announce("begin");
            long first = table.make(1);
            race(
                    machine,
                    () -> {
                        machine.announce("mark asks 0");
                        table.free(first);
                        IntStream.range(2, 5).forEach(table::make);
                    },
                    () -> {
                        machine.announce("mark asks 0");
                        machine.announce("mark found " + table.lookUp(first));
                    });
        }
    }

    /** A requester posts twice, and waits for each answer. The owner looks for mail, and answers until it has had both. */
    public static final class Requesting implements BiConsumer<Machine, String> {
        @Override
        public void accept(Machine machine, String variant) {
            Signal answers = machine.signal("answers");
            RequestMailbox mailbox = new RequestMailbox(machine, answers);
            Words proxies = machine.words("proxies", 3);
            Signal posts = machine.signal("posts");
            race(
                    machine,
                    () -> {
                        while (proxies.peek(2) == 0) {
                            posts.await(mailbox::hasMail);
                            mailbox.answer(proxy -> proxies.set(proxy, 1));
                        }
                    },
                    () -> IntStream.of(1, 2).forEach(proxy -> {
                        long request = mailbox.post(proxy);
                        posts.wake();
                        answers.await(() -> mailbox.isAnswered(request));
                        machine.announce("mark returned 0");
                    }));
        }
    }
}
