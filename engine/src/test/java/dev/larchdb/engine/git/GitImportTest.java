package dev.larchdb.engine.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.transfer.internal.EveryKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitImportTest {
    private final LarchDatabase db = LarchDatabase.inMemory();
    private final LarchDatabase copy = LarchDatabase.inMemory();

    @TempDir
    Path temp;

    @AfterEach
    void close() {
        db.close();
        copy.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nothingIsLostAndEqualDataHaveEqualTrees(boolean pages) {
        EveryKind.fill(db);
        db.write(tx -> tx.insert(Item.of("a later commit")));
        GitRepository first = GitRepository.at(temp.resolve("first")).pages(pages);
        String tree = db.read(first::export).tree();

        first.importInto(copy, "HEAD");

        assertThat(EveryKind.differences(db, copy)).isEmpty();
        assertThat(copy.read(GitRepository.at(temp.resolve("second")).pages(pages)::export)
                        .tree())
                .isEqualTo(tree);
        assertThat(copy.read(first::export).changed()).isFalse();
        assertThat(new RealGit(temp.resolve("first")).run("fsck", "--strict")).isEmpty();
    }

    @Test
    void branchesThatWereEditedByHandAndMergedAreImportedWithInversesAndIndexes() throws IOException {
        RealGit work = seed();
        work.run("checkout", "-q", "-b", "more");
        work.write("entities/Album/second.json", "\uFEFF{\"title\": \"High Tide\",\r\n \"artist\": 1, \"id\": 9}\r\n")
                .write("README.md", "Seed data")
                .write("entities/Album/.DS_Store", "?")
                .commit();
        work.run("checkout", "-q", "main");
        work.write("entities/Artist/1 1", "{\"id\": 1, \"name\": \"Renamed\"}").commit();
        work.run("merge", "-q", "--no-edit", "more");

        Path directory = work.directory();
        GitRepository seed = GitRepository.at(directory);
        seed.importInto(copy, "main");

        assertThat(copy.verify()).isEmpty();
        assertThat(copy.<List<Object>>read(
                        s -> Entities.of(s).links("Artist", 1L, "albums").toList()))
                .containsExactly(1L, 9L);
        assertThat(copy.<Object>read(
                        s -> Entities.of(s).load("Artist", 1L).orElseThrow().get("name")))
                .isEqualTo("Renamed");
        assertThatThrownBy(() -> copy.write(
                        tx -> Entities.of(tx).insert("Album", Map.of("id", 5, "title", "High Tide", "artist", 1))))
                .isInstanceOf(DuplicateValueException.class);

        copy.write(tx -> Entities.of(tx).insert("Album", Map.of("title", "Ebb", "artist", 1)));
        try (Snapshot snapshot = copy.snapshot()) {
            seed.message("Add the spring catalogue").export(snapshot);
        }
        assertThat(work.run("status", "--porcelain")).isEmpty();
        assertThat(work.run("log", "-1", "--format=%s").strip()).isEqualTo("Add the spring catalogue");
        assertThat(work.files("entities/Album"))
                .containsExactly("entities/Album/1 1", "entities/Album/2 9", "entities/Album/3 10");
        assertThat(directory.resolve("README.md")).hasContent("Seed data");
    }

    @Test
    void anyRevisionOrDirectoryCanBeImported() throws IOException {
        RealGit work = seed();
        work.run("tag", "-a", "-m", "First", "v1");
        Files.createDirectory(work.directory().resolve("seed"));
        work.run("mv", "meta", "entities", "seed");
        work.commit();
        GitRepository repository = GitRepository.at(work.directory());

        for (String revision : List.of("v1", "HEAD~1", "HEAD:seed")) {
            try (LarchDatabase each = LarchDatabase.inMemory()) {
                repository.importInto(each, revision);
                assertThat(EveryKind.differences(db, each)).isEmpty();
            }
        }
        assertThatThrownBy(() -> repository.importInto(copy, "HEAD")).hasMessageContaining("lacks meta/format");
        assertThatThrownBy(() -> repository.importInto(copy, "mian")).hasMessageContaining("has no revision mian");
        assertThatThrownBy(() -> GitRepository.at(temp.resolve("none")).importInto(copy, "HEAD"))
                .hasMessageContaining("no Git repository");
    }

    @Test
    void aBrokenRowOrADanglingLinkIsRefusedWithItsPath() throws IOException {
        RealGit work = seed();
        Map<String, String> causes = Map.of(
                "{\"id\": 2,\n \"artist\": 7}",
                        ", line 2, column 12: Album.artist links to Artist 7, which does not exist",
                "{\"id\": 2}", ", line 1, column 1: Album.artist is required",
                "{\"id\": 1, \"artist\": 1}", ", line 1, column 8: Album 1 exists already",
                "{\"id\": 2, \"artist\": 1, \"title\": \"Low Tide\"}", ", line 1, column 33: Album.title is unique",
                "{\"id\": 2, \"artist\": 1, \"title\": 5}", ", line 1, column 33: Album.title: Expected a string",
                "{\"id\": 2, \"artist\": 1, \"pupil\": 1}", ", line 1, column 33: Artist 1 belongs to Album 1 already",
                "{\n<<<<<<< HEAD\n}", "Is a merge conflict left unresolved?",
                "", ": The file is empty");
        for (Map.Entry<String, String> cause : causes.entrySet()) {
            work.write("entities/Album/2 2", cause.getKey()).commit();
            assertThatThrownBy(() -> GitRepository.at(work.directory()).importInto(copy, "HEAD"))
                    .hasMessageStartingWith("entities/Album/2 2")
                    .hasMessageContaining(cause.getValue());
        }
        assertThat(copy.history().latest()).isZero();
    }

    @Test
    void anExportOverwritesNothingThatIsNotItsOwn() throws IOException {
        RealGit work = seed();
        GitRepository repository = GitRepository.at(work.directory());
        work.write("entities/Artist/1 1", "being edited");
        assertThatThrownBy(() -> db.read(repository::export)).hasMessageContaining("not committed");
        assertThat(work.directory().resolve("entities/Artist/1 1")).hasContent("being edited");

        work.run("rm", "-q", "meta/format");
        work.commit();
        assertThatThrownBy(() -> db.read(repository::export)).hasMessageContaining("holds no export");
        assertThatThrownBy(() -> db.read(GitRepository.at(temp)::export)).hasMessageContaining("no Git repository");
    }

    @Test
    void aRowThatWasPutInTheWrongRangeMovesAndTheNamesComeTrue() throws IOException {
        db.write(tx -> LongStream.rangeClosed(1, 300).forEach(n -> tx.insert(Item.of(n))));
        db.read(GitRepository.at(temp.resolve("repo"))::export);
        RealGit work = new RealGit(temp.resolve("repo")).cloneTo(temp.resolve("work"));
        work.write("items/raw/1 1-100/new", "{\"$item\": [999]}")
                .write("items/raw/3 201-300/101 301", "{\"$item\": [301]}")
                .commit();

        GitRepository.at(work.directory()).importInto(copy, "HEAD");
        copy.read(GitRepository.at(work.directory())::export);

        assertThat(work.run("ls-tree", "--name-only", "HEAD:items/raw").lines())
                .containsExactly("1 1-100", "2 101-200", "3 201-301", "4 999");
    }

    private RealGit seed() {
        db.write(tx -> {
            Schema.of(tx)
                    .define(
                            EntityDefinition.of("Album")
                                    .with("title", Scalar.STRING)
                                    .with(
                                            "artist",
                                            Link.toOne("Artist")
                                                    .withInverse("albums")
                                                    .asRequired())
                                    .with("pupil", Link.toOne("Artist").asExclusive())
                                    .withIndex(IndexDefinition.on("title").asUnique()),
                            EntityDefinition.of("Artist").with("name", Scalar.STRING));
            Entities.of(tx).insert("Artist", Map.of("name", "The Gulls"));
            Entities.of(tx).insert("Album", Map.of("title", "Low Tide", "artist", 1, "pupil", 1));
        });
        db.read(GitRepository.at(temp.resolve("repo"))::export);
        return new RealGit(temp.resolve("repo")).cloneTo(temp.resolve("work"));
    }
}
