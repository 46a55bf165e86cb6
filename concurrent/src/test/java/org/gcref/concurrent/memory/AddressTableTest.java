package org.gcref.concurrent.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.gcref.spec.Entry;
import org.gcref.spec.machine.HardwareMachine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTableTest {
    /** Few addresses and many removals, so that probe sequences run into each other and round the end. */
    @ParameterizedTest
    @ValueSource(ints = {3, 20, 500})
    void itAgreesWithAMapAsItGrowsAndShrinks(int addresses) {
        AddressTable table = new AddressTable(new HardwareMachine(), "test");
        Map<Integer, Long> model = new HashMap<>();
        SplittableRandom random = new SplittableRandom(addresses);
        for (int step = 1; step <= 20_000; step++) {
            int address = 1 + 8 * random.nextInt(addresses);
            assertThat(table.get(address)).isEqualTo(model.getOrDefault(address, AddressTable.ABSENT));
            boolean filling = step / 4000 % 2 == 0;
            if (random.nextInt(100) < (filling ? 70 : 2)) {
                table.put(address, step);
                model.put(address, (long) step);
            } else if (model.remove(address) != null) {
                table.remove(address);
            }
        }
        assertThat(table.drain().stream().collect(Collectors.toMap(Entry::pointer, Entry::number)))
                .isEqualTo(model);
        assertThat(table.peek()).isEmpty();
    }
}
