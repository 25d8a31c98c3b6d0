package dev.larchdb.engine.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GitLayoutTest {
    private final LarchDatabase db = LarchDatabase.inMemory();

    @TempDir
    Path temp;

    private RealGit git;

    @BeforeEach
    void define() {
        git = new RealGit(temp.resolve("repo"));
        db.write(tx -> Schema.of(tx).define(EntityDefinition.of("Ticket").with("title", Scalar.STRING)));
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void rowsHaveSortNumbersAndOfficialNamesAndADiffShowsTheAttribute() {
        db.write(tx -> {
            Schema.of(tx).define(EntityDefinition.of("voter").withId("name", new ValueType.ListOf(Scalar.ANY)));
            Entities.of(tx).insert("voter", Map.of("name", List.of("Jones", "Bob")));
            Entities.of(tx).insert("voter", Map.of("name", List.of("Nelson", "Willie")));
        });
        save(LongStream.of(9, 10), "open");
        GitRepository.Export first = export();
        assertThat(git.files("."))
                .containsExactly(
                        "entities/Ticket/1 9",
                        "entities/Ticket/2 10",
                        "entities/voter/1 Jones,Bob",
                        "entities/voter/2 Nelson,Willie",
                        "meta/format",
                        "meta/sequences/1 Ticket",
                        "meta/types/1 Ticket",
                        "meta/types/2 voter");
        assertThat(git.run("rev-parse", "--is-bare-repository", "HEAD").lines())
                .containsExactly("true", first.commit());
        assertThat(git.run("log", "--format=%B")).contains("Larch-Commit: 3", "Larch-Time: " + db.read(Snapshot::time));

        db.write(tx -> Entities.of(tx).insert("voter", Map.of("name", List.of("Allen", "Woody"))));
        save(LongStream.of(9), "closed");
        assertThat(export().changed()).isTrue();

        assertThat(git.changes()).containsExactly("M\tentities/Ticket/1 9", "A\tentities/voter/05 Allen,Woody");
        assertThat(git.run("diff", "-U0", "HEAD~", "HEAD", "--", "entities/Ticket"))
                .endsWith("@@ -4 +4 @@\n-  \"title\": \"open\"\n+  \"title\": \"closed\"\n");
        assertThat(export().changed()).isFalse();
        assertThat(git.run("rev-list", "--count", "HEAD").strip()).isEqualTo("3");
    }

    @Test
    void oneRowAmongAHundredThousandChangesOneFile() {
        save(LongStream.rangeClosed(1, 100_000).map(n -> 2 * n), "open");
        export();
        List<String> files = git.files("entities");
        assertThat(files)
                .hasSize(100_000)
                .startsWith("entities/Ticket/01 2-20000/001 2-200/001 2")
                .endsWith("entities/Ticket/10 180002-200000/100 199802-200000/100 200000");

        save(LongStream.of(1, 201, 5001, 70_000, 200_001), "new");
        db.write(tx -> Entities.of(tx).delete("Ticket", 20_002L));
        export();

        assertThat(git.changes())
                .containsExactly(
                        "A\tentities/Ticket/005 1",
                        "A\tentities/Ticket/01 2-20000/0015 201",
                        "A\tentities/Ticket/01 2-20000/0255 5001",
                        "D\tentities/Ticket/02 20002-40000/001 20002-20200/001 20002",
                        "M\tentities/Ticket/04 60002-80000/050 69802-70000/100 70000",
                        "A\tentities/Ticket/11 200001",
                        "M\tmeta/sequences/1 Ticket");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void throughAnyEditsRowsStayInOrderAndInTheirRanges(boolean pages) {
        Random random = new Random(3);
        TreeSet<Long> model = new TreeSet<>();
        for (int round = 0; round < 16; round++) {
            long start = round % 4 == 1 ? model.last() : random.nextInt(100_000);
            long width = round % 2 == 0 ? 100_000 : 400;
            List<Long> added = random.longs(random.nextInt(round == 13 ? 2 : 400) + 1, start + 1, start + width)
                    .boxed()
                    .toList();
            List<Long> removed = round % 5 == 4 ? List.copyOf(model.subSet(start, start + 20_000)) : List.of();
            save(added.stream().mapToLong(id -> id), "round " + round);
            db.write(tx -> removed.forEach(id -> Entities.of(tx).delete("Ticket", id)));
            model.addAll(added);
            removed.forEach(model::remove);
            db.read(GitRepository.at(git.directory()).pages(pages)::export);

            List<Long> found = new ArrayList<>();
            Map<String, Set<String>> children = new HashMap<>();
            for (String line : git.run("grep", "-o", "\"id\": *[0-9]*", "HEAD", "--", "entities")
                    .lines()
                    .toList()) {
                long id = Long.parseLong(line.replaceAll(".*[^0-9]", ""));
                found.add(id);
                String parent = "";
                for (String name :
                        line.replaceAll("HEAD:entities/Ticket/|:\"id.*", "").split("/", -1)) {
                    String[] ends = name.replaceAll("^\\d+ |\\.jsonl$", "").split("-", -1);
                    assertThat(id).as(line).isBetween(Long.valueOf(ends[0]), Long.valueOf(ends[ends.length - 1]));
                    children.computeIfAbsent(parent, key -> new HashSet<>()).add(name);
                    parent += "/" + name;
                }
            }
            assertThat(found).isEqualTo(List.copyOf(model));
            assertThat(children.values()).allMatch(names -> names.size() <= 300);
        }
        git.run("fsck", "--strict");
    }

    @Test
    void aFullDirectorySplitsAndNoOtherMoves() {
        save(LongStream.rangeClosed(1, 300).map(n -> 1000 * n), "open");
        export();
        save(LongStream.rangeClosed(150_001, 150_051), "new");
        export();

        assertThat(git.run("ls-tree", "--name-only", "HEAD:entities/Ticket").lines())
                .containsExactly("1 1000-100000", "2 101000-150050", "25 150051-200000", "3 201000-300000");
    }

    @Test
    void pagesPackRowsAndAreKeptByLaterExports() {
        save(LongStream.rangeClosed(1, 250), "open");
        db.read(GitRepository.at(git.directory()).pages(true)::export);
        assertThat(git.files("entities"))
                .containsExactly(
                        "entities/Ticket/1 1-100.jsonl",
                        "entities/Ticket/2 101-200.jsonl",
                        "entities/Ticket/3 201-250.jsonl");

        save(LongStream.of(150), "closed");
        export();
        assertThat(git.run("diff", "--numstat", "HEAD~", "HEAD").strip())
                .isEqualTo("1\t1\tentities/Ticket/2 101-200.jsonl");

        db.read(GitRepository.at(git.directory()).pages(false)::export);
        assertThat(git.files("entities")).hasSize(250);
    }

    @Test
    void anyKeyHasASafeNameOfItsOwn() {
        List<String> keys = List.of(
                "",
                " ",
                ".",
                "..",
                ".git",
                ".GIT",
                ".gitmodules",
                "git~1",
                ".g\u200cit",
                "a/b",
                "a\\b",
                "a%2Fb",
                "a,b",
                "\0",
                "\n\t\u007f",
                "CON",
                "con.txt",
                "nul ",
                "COM1",
                "a",
                "A",
                "a.",
                "a ",
                "<>:\"|?*",
                "é",
                "e\u0301",
                "É",
                "ß",
                "SS",
                "\ud800",
                "\ud801",
                "😀",
                "1",
                "'1'",
                "x.jsonl",
                "x".repeat(800),
                "x".repeat(799) + "y",
                "語".repeat(200));
        db.write(tx -> {
            Schema.of(tx).define(EntityDefinition.of("Named").withId("name", Scalar.STRING));
            tx.insert(Item.of(1));
            for (String key : keys) {
                Entities.of(tx).insert("Named", Map.of("name", key));
                tx.insert(Item.of(key));
                Global.of(tx, key.isEmpty() ? "()" : key).set(1);
            }
        });
        export();

        List<String> files = git.files(".");
        assertThat(files.stream()
                        .map(path ->
                                Normalizer.normalize(path, Normalizer.Form.NFD).toUpperCase(Locale.ROOT)))
                .doesNotHaveDuplicates();
        assertThat(files.stream().map(path -> path.replaceAll("/\\d+ ", "/"))).doesNotHaveDuplicates();
        assertThat(files.stream().flatMap(path -> Arrays.stream(path.split("/", -1))))
                .allMatch(name -> name.getBytes(UTF_8).length < 100)
                .noneMatch(name ->
                        name.matches("(?is)\\..*|.*[ .]|.*[<>:\"\\\\|?*\\p{C}].*|(con|nul|com\\d|git~1) *(\\..*)?"));
        assertThat(git.run("fsck", "--strict")).isEmpty();
        RealGit clone = git.cloneTo(temp.resolve("clone"));
        assertThat(clone.run("status", "--porcelain")).isEmpty();
        try (LarchDatabase copy = LarchDatabase.inMemory()) {
            GitRepository.at(clone.directory()).importInto(copy, "HEAD");
            assertThat(copy.<List<Object>>read(s -> Entities.of(s).ids("Named").toList()))
                    .containsExactlyInAnyOrderElementsOf(keys);
            assertThat(copy.<Long>read(s -> Global.names(s).count())).isEqualTo(keys.size());
        }
    }

    @Test
    void sortNumbersAscendWhereverRowsAreInsertedAndSeldomChange() {
        Random random = new Random(5);
        for (int style = 0; style < 3; style++) {
            List<String> numbers = SortNumbers.complete(Collections.nCopies(100, null));
            int renumbered = 0;
            for (int i = 0; i < 200; i++) {
                List<String> given = new ArrayList<>(numbers);
                given.add(style == 0 ? 0 : style == 1 ? given.size() : random.nextInt(given.size()), null);
                List<String> next = SortNumbers.complete(given);
                assertThat(next).hasSameSizeAs(given).isSorted();
                assertThat(Set.copyOf(next)).hasSameSizeAs(given);
                renumbered += new HashSet<>(next).containsAll(numbers) ? 0 : 1;
                numbers = next;
            }
            assertThat(renumbered).isLessThan(5);
        }
        assertThat(SortNumbers.complete(Arrays.asList("1", "9", "2", "2", "3")))
                .containsExactly("1", "13", "16", "2", "3");
    }

    private GitRepository.Export export() {
        return db.read(GitRepository.at(git.directory())::export);
    }

    private void save(LongStream ids, String title) {
        long[] all = ids.toArray();
        db.write(tx -> {
            Entities entities = Entities.of(tx);
            Arrays.stream(all).forEach(id -> entities.save("Ticket", Map.of("id", id, "title", title)));
        });
    }
}
