package dev.larchdb.engine.internal.storage.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class StorageCrashTest {
    @Test
    void everyPromiseSurvivesACutAtEveryStep() {
        Crashes crashes = new Crashes().run(Integer.getInteger("larch.cuts", 5000), seed -> new StorageLife());
        System.out.println("Storage survived " + crashes);
        assertThat(crashes.cutsByActivity())
                .containsKeys(
                        "sync append", "async append", "syncPages", "publish", "sweep", "prune", "recovery", "close");
    }

    /** Finds each place in the code that syncs, and takes that one sync away. */
    @TestFactory
    Stream<DynamicTest> noSyncCanBeLeftOut() {
        Set<String> places = new TreeSet<>();
        new Crashes(() -> {
                    places.add(Crashes.placeOfSync());
                    return false;
                })
                .run(1000, seed -> new StorageLife());
        assertThat(places).hasSizeGreaterThanOrEqualTo(12);
        return places.stream()
                .map(place -> DynamicTest.dynamicTest(place, () -> {
                    Crashes crashes = new Crashes(() -> Crashes.placeOfSync().equals(place));
                    assertThatThrownBy(() -> crashes.run(100_000, seed -> new StorageLife()))
                            .hasMessageContaining("a power cut");
                }));
    }
}
