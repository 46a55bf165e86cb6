package org.gcref.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final Option SIZE = Option.number("size", "A size.", 1, 9, 4, 1);
    private static final Option MODE = Option.choice("mode", "A mode.", "fast", "slow");

    @Test
    void anOptionHasItsDefaultUntilItIsSet() {
        Settings settings = Settings.DEFAULTS.with(SIZE, "9");
        assertThat(settings.number(SIZE)).isEqualTo(9);
        assertThat(settings.text(MODE)).isEqualTo("fast");
        assertThat(settings.without("size").number(SIZE)).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "10", "", "four", "4294967300", "99999999999999999999"})
    void aBadValueIsRefusedWithWhatIsAllowed(String value) {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(SIZE, value))
                .isInstanceOf(SettingsException.class)
                .hasMessage("size must be a whole number from 1 to 9, not '" + value + "'");
    }
}
