package dev.larchdb.engine.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.git.GitRepository;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.eclipse.jgit.api.Git;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds format 1 to its Git trees of a table so long that its ranges nest.
 *
 * <p>Such a tree has too many files to commit, so the fixture is its id, which fixes every name and byte in it. The ids
 * are those of a first export, and of one after a nested range has split. They never change once released.
 */
class NestedRangesFixtureTest {
    private static final List<Item> ROWS =
            LongStream.range(0, 15_200).mapToObj(i -> Item.of(2 * i)).toList();
    private static final List<Item> LATER_ROWS =
            LongStream.range(100, 160).mapToObj(i -> Item.of(2 * i + 1)).toList();

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "false, items/raw/1 0-19998/002 200-398/001 200, f1d1d3acf550841a9b9ba1c999ad7c1d59868176, 2689fa3db4cfb71369e40f2650a3f86fbef706d0",
        "true, items/raw/1 0-19998/002 200-398.jsonl, b189d1bc35ddf19183fe5c43ed476aa83a60ee93, e504dfa7ba54862c86109cc5e5fcb84eaa2c8dd8"
    })
    void theSameRowsExportUnderTheSameIdsAndImportWhole(boolean pages, String nested, String first, String later)
            throws IOException {
        GitRepository repository = GitRepository.at(directory).pages(pages);
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(tx -> ROWS.forEach(tx::insert));
            String firstTree = db.read(repository::export).tree();
            db.write(tx -> LATER_ROWS.forEach(tx::insert));
            assertThat(List.of(firstTree, db.read(repository::export).tree())).containsExactly(first, later);
        }
        try (Git git = Git.open(directory.toFile())) {
            assertThat(git.getRepository().resolve(first + ":" + nested)).isNotNull();
        }
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            repository.importInto(db, "HEAD");
            try (Snapshot snapshot = db.snapshot()) {
                assertThat(snapshot.count(Item.of())).isEqualTo(ROWS.size() + LATER_ROWS.size());
                assertThat(ROWS).allMatch(snapshot::contains);
                assertThat(LATER_ROWS).allMatch(snapshot::contains);
            }
        }
    }
}
