package dev.larchdb.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.item.ItemSpace;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** The release knows no foreign keys, so it must not change entities that have them. */
class ReleaseMeetsForeignKeysTest {
    @Test
    void theReleaseRefusesToDeleteAnEntity(@TempDir Path copy) throws Exception {
        FileSystemUtils.copyRecursively(Path.of("../engine/src/test/resources/format/foreign-keys"), copy);

        try (URLClassLoader release = MixedJarsTest.loader(Release.engine())) {
            Class<?> database = release.loadClass(LarchDatabase.class.getName());
            Class<?> entities = release.loadClass(Entities.class.getName());
            try (AutoCloseable db = (AutoCloseable)
                            database.getMethod("open", Path.class).invoke(null, copy);
                    AutoCloseable tx =
                            (AutoCloseable) database.getMethod("begin").invoke(db)) {
                assertThatThrownBy(() -> entities.getMethod("delete", String.class, Object.class)
                                .invoke(
                                        entities.getMethod("of", release.loadClass(ItemSpace.class.getName()))
                                                .invoke(null, tx),
                                        "Author",
                                        1L))
                        .cause()
                        .hasMessageContainingAll("has format 2", "Use a newer Larch");
            }
        }

        try (LarchDatabase db = LarchDatabase.open(copy)) {
            assertThat(db.history().latest()).isEqualTo(1);
        }
    }
}
