package dev.larchdb.engine.format;

import static dev.larchdb.engine.cli.Commands.larch;
import static dev.larchdb.engine.format.Fixtures.options;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.git.GitRepository;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.CharacterLargeObject;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Reads one database of format 1 from its committed zip backup, JSON Lines export and Git trees.
 *
 * <p>The trees are in a bundle, which {@code git clone} opens. Its branches {@code plain} and {@code pages} each have a
 * first export and a later one. They also hold what takes several records or directories, as a second, compressed
 * export does.
 */
class TransferFixtureTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("transfer");
    private static final Path ZIP = FIXTURE.resolve("backup.zip");
    private static final Path LINES = FIXTURE.resolve("export.jsonl");
    private static final Path DIVIDED_LINES = FIXTURE.resolve("divided.jsonl.gz");
    private static final Path BUNDLE = FIXTURE.resolve("trees.bundle");

    private static final List<Item> ROWS =
            LongStream.range(0, 160).mapToObj(i -> Item.of("row", 2 * i)).toList();
    private static final List<Item> LATER_ROWS = List.of(Item.of("a"), Item.of("row", 101), Item.of("z"));
    private static final List<Long> TURNS =
            LongStream.rangeClosed(0, 5000).mapToObj(i -> 1 + i % 2).toList();
    private static final String NOVEL = "line\n".repeat(20_000) + "end";
    private static final int IMAGE_BYTES = (192 << 10) + 1;
    private static final List<String> AWKWARD_NAMES = List.of("con", "Con", ".a/b ø,", "n".repeat(70));

    @TempDir
    Path directory;

    @Test
    void theZipRestoresWithItsHistory() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(options(restored()))) {
            assertThat(db.history().oldest()).isEqualTo(4);
            assertThat(db.history().commit(5).changes().items().map(Change::item))
                    .containsExactly(Item.of("last"));
            checkContent(db);
        }
    }

    @Test
    void theSameDataExportsAsTheSameLines() throws IOException {
        assertThat(larch("export", restored())).isEqualTo(Files.readString(LINES));
    }

    @Test
    void theLinesImportWhole() throws IOException {
        Path imported = directory.resolve("imported");
        larch("import", LINES, imported);
        assertThat(larch("export", imported)).isEqualTo(Files.readString(LINES));
        try (LarchDatabase db = LarchDatabase.open(options(imported))) {
            checkContent(db);
        }
    }

    @Test
    void linksAndObjectsOfSeveralRecordsImportWholeAndExportAsTheSameLines() throws IOException {
        Path lines = directory.resolve("divided.jsonl");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(DIVIDED_LINES))) {
            Files.copy(in, lines);
        }
        assertThat(Files.readString(lines))
                .contains("{\"$links\":\"Player\"", "\"part\":2,\"of\":2,\"bytes\"", "\"part\":2,\"of\":2,\"text\"");
        Path imported = directory.resolve("imported");
        larch("import", lines, imported);
        assertThat(larch("export", imported)).isEqualTo(Files.readString(lines));
        try (LarchDatabase db = LarchDatabase.open(options(imported))) {
            assertThat(db.verify()).isEmpty();
            checkWhatIsDivided(db);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "pages"})
    void aTreeImportsWholeAndExportsUnderTheSameId(String form) throws IOException, GitAPIException {
        try (Git git = unbundled(form);
                LarchDatabase db = LarchDatabase.inMemory()) {
            repository(git).importInto(db, "main~");
            GitRepository fresh = GitRepository.at(directory.resolve("fresh")).pages(form.equals("pages"));
            assertThat(db.read(fresh::export).tree())
                    .isEqualTo(git.getRepository().resolve("main~^{tree}").name());
            checkWhatIsDivided(db);
            checkContent(db);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "pages"})
    void aLaterExportKeepsTheFormAndTheSortNumbers(String form) throws IOException, GitAPIException {
        try (Git git = unbundled(form);
                LarchDatabase db = LarchDatabase.inMemory()) {
            String tree = git.getRepository().resolve("main^{tree}").name();
            repository(git).importInto(db, "main");
            try (Snapshot snapshot = db.snapshot()) {
                assertThat(LATER_ROWS).allMatch(snapshot::contains);
                assertThat(repository(git).export(snapshot).tree()).isEqualTo(tree);
            }
        }
    }

    private static void checkContent(LarchDatabase db) throws IOException {
        assertThat(db.verify()).isEmpty();
        FixtureContent.check(db);
        FixtureEntities.check(db);
        FixtureChanges.check(db);
    }

    private static void checkWhatIsDivided(LarchDatabase db) throws IOException {
        try (Snapshot snapshot = db.snapshot()) {
            assertThat(snapshot.scan(Item.of("row"))).containsExactlyElementsOf(ROWS);
            AWKWARD_NAMES.forEach(
                    name -> assertThat(Global.of(snapshot, name).at(name).get()).contains(name));
            assertThat(Entities.of(snapshot).links("Player", 2L, "turns").toList())
                    .isEqualTo(TURNS);
            StringWriter novel = new StringWriter();
            CharacterLargeObject.of(snapshot, Item.of("novel")).reader(0).transferTo(novel);
            assertThat(novel).hasToString(NOVEL);
            assertThat(BinaryLargeObject.of(snapshot, Item.of("image")).inputStream())
                    .hasBinaryContent(image());
        }
    }

    private static byte[] image() {
        byte[] image = new byte[IMAGE_BYTES];
        image[IMAGE_BYTES - 1] = 1;
        return image;
    }

    private Path restored() throws IOException {
        Path restored = directory.resolve("restored");
        try (InputStream zip = Files.newInputStream(ZIP)) {
            LarchDatabase.restore(zip, restored);
        }
        return restored;
    }

    /** Returns a repository whose {@code main} is a branch of the bundle. */
    private Git unbundled(String branch) throws GitAPIException {
        Git git = bare(directory.resolve("git"));
        git.fetch()
                .setRemote(BUNDLE.toAbsolutePath().toString())
                .setRefSpecs("refs/heads/" + branch + ":refs/heads/main")
                .call();
        return git;
    }

    private static Git bare(Path path) throws GitAPIException {
        return Git.init()
                .setBare(true)
                .setDirectory(path.toFile())
                .setInitialBranch("main")
                .call();
    }

    private static GitRepository repository(Git git) {
        return GitRepository.at(git.getRepository().getDirectory().toPath());
    }
}
