package org.gcref.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.gcref.concurrent.memory.HeapMemory;
import org.gcref.concurrent.policy.local.HeapOwnership;
import org.gcref.concurrent.policy.local.Proxies;
import org.gcref.concurrent.policy.local.RequestMailbox;
import org.gcref.spec.Header;
import org.gcref.spec.machine.HardwareMachine;
import org.gcref.spec.machine.Machine;
import org.gcref.spec.machine.Words;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/** The three ways in which one processor meets the local heap of another. */
public final class RequestRaces {
    private RequestRaces() {}

    abstract static class Mail {
        final RequestMailbox mailbox;
        int served;

        Mail() {
            Machine machine = new HardwareMachine();
            mailbox = new RequestMailbox(machine, machine.signal("reply"));
            mailbox.post(1);
        }

        void answer() {
            mailbox.answer(proxy -> served += proxy);
        }

        /** Posts a request, and says whether it is then told of a reply before it has been served. */
        int post() {
            return mailbox.isAnswered(mailbox.post(2)) && served < 3 ? 1 : 0;
        }

        int answerTheRest() {
            if (mailbox.hasMail()) {
                answer();
            }
            return served;
        }
    }

    @JCStressTest
    @Description("TERMINATES")
    @Outcome(id = "0, 3", expect = ACCEPTABLE, desc = "Both requests were served once, before their replies.")
    @Outcome(expect = FORBIDDEN, desc = "A request was lost, served twice, or answered unserved.")
    @BrokenTwin("waiting-cleared-late")
    @State
    public static class Posting extends Mail {
        @Actor
        public void requester(II_Result result) {
            result.r1 = post();
        }

        @Actor
        public void owner() {
            answer();
        }

        @Arbiter
        public void after(II_Result result) {
            result.r2 = answerTheRest();
        }
    }

    abstract static class Proxy {
        private static final int PROXY = 7;

        private final HeapMemory memory = Fixture.heapWithObject(new HardwareMachine());

        Proxy() {
            Proxies.create(memory, PROXY, Fixture.OBJECT, 0);
        }

        void copy() {
            memory.copy(Fixture.OBJECT, Fixture.FIRST_COPY, 3);
        }

        void resolve() {
            Proxies.resolve(memory, PROXY, Fixture.FIRST_COPY);
        }

        /** What the read barrier finds: -1 for a proxy, -2 for the local object, and otherwise the last word of the object. */
        int read() {
            long header = memory.getAcquire(PROXY);
            if (Header.isProxy(header)) {
                return -1;
            }
            return Header.target(header) == Fixture.OBJECT ? -2 : (int) memory.getOpaque(Header.target(header) + 2);
        }
    }

    @JCStressTest
    @Description("LOCAL-IS-PRIVATE")
    @Outcome(id = "-1", expect = ACCEPTABLE, desc = "It is still a proxy, so the reader would ask.")
    @Outcome(id = "21", expect = ACCEPTABLE, desc = "The reader found the whole copy.")
    @Outcome(expect = FORBIDDEN, desc = "The reader found half a copy, or the local object.")
    @BrokenTwin("resolves-in-two-steps")
    @State
    public static class Resolving extends Proxy {

        @Actor
        public void owner() {
            copy();
            resolve();
        }

        @Actor
        public void reader(I_Result result) {
            result.r1 = read();
        }
    }

    abstract static class Idle {
        private final HeapOwnership ownership;
        private final Words heap;

        Idle() {
            Machine machine = new HardwareMachine();
            ownership = new HeapOwnership(machine, machine.signal("vacant"));
            heap = machine.words("local heap", 1);
        }

        int takeOver() {
            boolean taken = ownership.tryTake();
            if (taken) {
                work();
            }
            return taken ? 1 : 0;
        }

        void wake() {
            ownership.reclaim();
            work();
        }

        private void work() {
            long count = heap.getOpaque(0);
            Thread.onSpinWait();
            heap.setOpaque(0, count + 1);
            ownership.vacate();
        }

        int count() {
            return (int) heap.get(0);
        }
    }

    @JCStressTest
    @Description("LOCAL-IS-PRIVATE")
    @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "Both worked on the heap, one after the other.")
    @Outcome(id = "0, 1", expect = ACCEPTABLE, desc = "The owner had it.")
    @Outcome(expect = FORBIDDEN, desc = "Both were in the heap at once.")
    @BrokenTwin("takeover-read-then-write")
    @State
    public static class Takeover extends Idle {
        @Actor
        public void requester(II_Result result) {
            result.r1 = takeOver();
        }

        @Actor
        public void owner() {
            wake();
        }

        @Arbiter
        public void after(II_Result result) {
            result.r2 = count();
        }
    }
}
