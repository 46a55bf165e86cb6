package org.gcref.spec.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The quick ways to memory do on the hardware machine what they show to any other. */
class DirectWordsTest {
    private final List<String> calls = new ArrayList<>();

    static Stream<Method> accesses() {
        return Stream.of(DirectWords.class.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .filter(method -> !Set.of("of", "local", "original").contains(method.getName()))
                .sorted(Comparator.comparing(Method::getName));
    }

    private static Words filled() {
        Words words = new HardwareMachine().words("some", 3);
        IntStream.range(0, 3).forEach(index -> words.set(index, 5 + index));
        return words;
    }

    private static List<Long> contents(Words words) {
        return IntStream.range(0, words.length()).mapToObj(words::get).toList();
    }

    private Words recording(Words words) {
        return (Words) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Words.class}, (proxy, method, arguments) -> {
                    calls.add(method.getName());
                    return method.invoke(words, arguments);
                });
    }

    @ParameterizedTest
    @MethodSource("accesses")
    void anAccessIsTheOneOfItsName(Method access) throws ReflectiveOperationException {
        Object[] arguments = IntStream.range(0, access.getParameterCount())
                .<Object>mapToObj(place -> {
                    if (access.getParameterTypes()[place] == int.class) {
                        return place == 0 ? 2 : 1;
                    }
                    return access.getName().equals("compareAndSet") && place == 1 ? 7L : 12L;
                })
                .toArray();
        Words direct = filled();
        Words shown = filled();
        assertThat(access.invoke(DirectWords.of(direct).local(), arguments))
                .isEqualTo(access.invoke(DirectWords.of(recording(shown)).local(), arguments));
        assertThat(contents(direct)).isEqualTo(contents(shown));
        assertThat(calls).containsExactly(access.getName().replace("hint", "peek"));
    }

    @Test
    void anIndexPastTheEndIsRefused() {
        assertThatThrownBy(() -> DirectWords.of(filled()).getAcquire(3)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void aWordIsAnArrayOfOneToAnotherMachine() {
        Machine other = (Machine) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Machine.class},
                (proxy, method, arguments) -> recording((Words) method.invoke(new HardwareMachine(), arguments)));
        for (Machine machine : List.of(new HardwareMachine(), other)) {
            Word word = Word.of(machine, "one");
            assertThat(word.get()).isZero();
            word.set(42);
            assertThat(List.of(word.getPointer(), word.peekPointer())).containsOnly(42);
        }
        assertThat(calls).containsExactly("get", "set", "get", "peek");
    }
}
