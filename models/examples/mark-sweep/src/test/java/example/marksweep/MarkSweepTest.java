package example.marksweep;

import org.gcref.models.kit.CollectorConformance;
import org.gcref.spec.Collector;

class MarkSweepTest extends CollectorConformance {
    @Override
    protected Collector collector() {
        return new MarkSweepCollector();
    }
}
