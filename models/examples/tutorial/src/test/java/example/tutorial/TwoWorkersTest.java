package example.tutorial;

import org.gcref.models.kit.CollectorConformance;
import org.gcref.spec.Collector;

class TwoWorkersTest extends CollectorConformance {
    @Override
    protected Collector collector() {
        return new TwoWorkers();
    }
}
