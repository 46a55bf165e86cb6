package example.tutorial;

import org.gcref.models.kit.CollectorConformance;
import org.gcref.spec.Collector;

class NurseryTest extends CollectorConformance {
    @Override
    protected Collector collector() {
        return new Nursery();
    }
}
