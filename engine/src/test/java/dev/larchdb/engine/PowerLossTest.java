package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.internal.storage.file.Crashes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PowerLossTest {
    @ParameterizedTest
    @EnumSource
    void whatSurvivesACutAtAnyStepIsWholeCommitsAndAllThatWasPromised(Durability durability) {
        int cuts = Integer.getInteger("larch.cuts", 2000) / 2;
        Crashes crashes = new Crashes().run(cuts, seed -> new DatabaseLife(seed, durability));
        System.out.println("With " + durability + " durability the database survived " + crashes);
        assertThat(crashes.cutsByActivity())
                .containsKeys("commit", "bulk commit", "checkpoint", "compaction", "purge", "recovery", "close");
    }

    @ParameterizedTest
    @EnumSource
    void anEncryptedDatabaseSurvivesTheSameCutsAndThoseInAChangeOfItsKey(Durability durability) {
        int cuts = Integer.getInteger("larch.cuts", 2000) / 4;
        Crashes crashes = new Crashes().run(cuts, seed -> new DatabaseLife(seed, durability).encrypted());
        System.out.println("Encrypted, with " + durability + " durability, the database survived " + crashes);
        assertThat(crashes.cutsByActivity())
                .containsKeys("commit", "checkpoint", "compaction", "recovery", "change of key", "close");
    }

    @ParameterizedTest
    @ValueSource(strings = {"LogFile.sync", "OpenSegment.sync", "OpenSegment.seal", "WholeFile.replaceWith"})
    void theCutsFindASyncThatIsLeftOut(String place) {
        Crashes crashes = new Crashes(() -> Crashes.placeOfSync().startsWith(place));
        assertThatThrownBy(() -> crashes.run(20_000, seed -> new DatabaseLife(seed, Durability.SYNC)))
                .hasMessageContaining("a power cut");
    }
}
