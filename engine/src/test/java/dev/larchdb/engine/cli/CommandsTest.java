package dev.larchdb.engine.cli;

import static dev.larchdb.engine.cli.Run.larch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.transfer.internal.EveryKind;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.api.Git;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class CommandsTest {
    private static final List<String> COMMANDS = List.of(
            "info",
            "verify",
            "dump",
            "query",
            "log",
            "diff",
            "undo",
            "undelete",
            "listeners",
            "backup",
            "restore",
            "compact",
            "salvage",
            "export",
            "import",
            "export-git",
            "import-git");

    @TempDir
    static Path shared;

    private static Path shop;
    private static Instant second;

    @TempDir
    Path temp;

    @BeforeAll
    static void makeThreeCommits() {
        shop = shared.resolve("shop");
        try (LarchDatabase db = LarchDatabase.open(shop)) {
            db.write(tx -> Schema.of(tx)
                    .define(EntityDefinition.of("Track")
                            .with("name", Scalar.STRING)
                            .with("like", Link.toSet("Track"))));
            db.write(tx -> {
                Stream.of("Harbour", "Pier").forEach(name -> Entities.of(tx).insert("Track", Map.of("name", name)));
                Stream.of(Item.of("chem", 42), Item.of("chem", 7), Item.of("bio"))
                        .forEach(tx::insert);
                Global.of(tx, "staff").at("UK", 7).set("Ada");
            });
            second = db.read(Snapshot::time);
            db.write(tx -> {
                tx.setUser("ops");
                tx.setNote("Tidy\u001b[2J");
                Entities.of(tx).patch("Track", 1L, Map.of("name", "Quay"));
                Entities.of(tx).delete("Track", 2L);
                Entities.of(tx).link("Track", 1L, "like", Entities.of(tx).insert("Track", Map.of("name", "Mole")));
                tx.delete(Item.of("bio"));
                Global.of(tx, "staff").at("UK", 7).set("Bo");
                BinaryLargeObject.of(tx, Item.of("logo")).set(new byte[3]);
            });
        }
    }

    @Test
    void everyCommandHasHelpWithExamplesThatParse() {
        List<String> all = new ArrayList<>(COMMANDS);
        all.addAll(List.of("new-key", "encrypt", "decrypt", "change-key"));
        assertThat(larch("--help").ok()).contains(all).contains("Exit codes:", "Examples:");
        for (String command : all) {
            List<String> examples = larch(command, "--help").lines().stream()
                    .filter(line -> line.startsWith("  larch " + command + " "))
                    .toList();
            assertThat(examples).as(command).isNotEmpty();
            for (String example : examples) {
                String[] words = Pattern.compile("'([^']*)'|\\S+")
                        .matcher(example.replaceAll("^ *larch| \\|.*", ""))
                        .results()
                        .map(word -> word.group().replace("'", ""))
                        .toArray(String[]::new);
                assertThat(new CommandRunner(System.in, new StringWriter(), new PrintWriter(new StringWriter()), false)
                                .parser()
                                .parseArgs(words)
                                .hasSubcommand())
                        .isTrue();
            }
        }
    }

    @Test
    void wrongArgumentsAreOneLineAndExitWithTwo() {
        assertThat(larch("verfy", shop).failure(2)).contains("Did you mean", "verify");
        assertThat(larch("dump").failure(2)).contains("'DB'", "larch dump --help");
        assertThat(larch("dump", shop, "--at", "noon").failure(2)).contains("'noon' is not a commit's number");
        assertThat(larch("dump", shop, "--id", 1).failure(2)).contains("--id needs --type");
        assertThat(Json.parse(larch("dump", shop, "--type", "Trak", "--json").failure(1))
                        .get("error")
                        .asString())
                .contains("Trak", "Track");
    }

    @Test
    void infoCountsWhatTheDatabaseHolds() {
        assertThat(larch("info", shop).ok())
                .contains(
                        "Commit    3, made ", "2 raw items, 1 global, 1 named large object, 0 migrations", " 2  Track");
        JsonNode json = larch("--json", "info", shop).json();
        assertThat(Stream.of("/commit", "/oldestCommit", "/items", "/entities/Track")
                        .map(path -> json.at(path).asInt()))
                .containsExactly(3, 0, 2, 2);
    }

    @Test
    void dumpShowsEntitiesOrItemsAlsoAsOfACommitOrATime() {
        assertThat(larch("dump", shop).lines())
                .containsExactly(
                        "Track {\"id\":1,\"name\":\"Quay\",\"like\":[3]}",
                        "Track {\"id\":3,\"name\":\"Mole\"}",
                        "^staff(\"UK\",7) = \"Bo\"",
                        "[\"chem\",7]",
                        "[\"chem\",42]");
        assertThat(larch("dump", shop, "--prefix", "chem,42", "--json").lines())
                .containsExactly("{\"$item\":[\"chem\",42]}");
        assertThat(larch("dump", shop, "--prefix", "", "--at", 2, "-n", 1).lines())
                .containsExactly("[\"bio\"]");
        assertThat(larch("dump", shop, "--type", "Track", "--id", 2, "--at", second, "--json")
                        .json()
                        .get("name")
                        .asString())
                .isEqualTo("Pier");
        assertThat(larch("dump", shop, "--global", "^staff", "--at", 2).lines())
                .containsExactly("^staff(\"UK\",7) = \"Ada\"");
        assertThat(larch("dump", shop, "--schema")
                        .json()
                        .at("/attributes/like/many")
                        .asString())
                .isEqualTo("set");
        assertThat(larch("dump", shop, "--type", "Track", "--id", 2).failure(1))
                .contains("Track 2 does not exist at commit 3");
        assertThat(larch("dump", shop, "--at", 9).failure(1)).contains("9");
    }

    @Test
    void logListsCommitsNewestFirst() {
        List<String> lines = larch("log", shop).lines();
        assertThat(lines).hasSize(3);
        assertThat(lines.get(0))
                .endsWith("by \"ops\"  \"Tidy\\u001b[2J\"  Track ~1 -1 +1  (items)  (global)  (binary object)");
        assertThat(larch("log", shop, "--at", 2, "-n", 1, "--json").lines())
                .containsExactly("{\"commit\":2,\"time\":\"" + second
                        + "\",\"entities\":{\"Track\":{\"insert\":2}},\"other\":[\"items\",\"global\"]}");
    }

    @Test
    void diffShowsEachChangeInBothDirections() {
        assertThat(larch("diff", shop, 2).ok()).isEqualTo("""
                ~ Track 1
                    name: "Harbour" -> "Quay"
                    like: {"added":[3]}
                - Track 2 {"id":2,"name":"Pier"}
                + Track 3 {"id":3,"name":"Mole"}
                - ["bio"]
                ~ ^staff("UK",7) "Ada" -> "Bo"
                ~ binary object ["logo"]
                """);
        assertThat(larch("diff", shop, 3, second, "--json").lines().get(0))
                .isEqualTo(
                        "{\"change\":\"update\",\"type\":\"Track\",\"id\":1,\"attributes\":{\"name\":{\"before\":\"Quay\",\"after\":\"Harbour\"},\"like\":{\"removed\":[3]}}}");
        assertThat(larch("diff", shop, 0, 1).ok()).startsWith("+ type Track {");
    }

    @Test
    void backupsRestoreWithTheirHistoryOrToAPointInIt() {
        for (String name : List.of("shop.zip", "copy")) {
            Path backup = temp.resolve(name);
            assertThat(larch("backup", shop, backup, "--json")
                            .json()
                            .get("commit")
                            .asInt())
                    .isEqualTo(3);

            assertThat(larch("restore", backup, backup + "-all").ok()).startsWith("Restored commit 3");
            assertThat(larch("log", backup + "-all").ok())
                    .isEqualTo(larch("log", shop).ok());
            assertThat(larch("restore", backup, backup + "-past", "--at", second)
                            .ok())
                    .startsWith("Restored commit 2");
            assertThat(larch("export", backup + "-past").ok())
                    .isEqualTo(larch("export", shop, "--at", 2).ok())
                    .contains("Pier");
            assertThat(larch("verify", backup + "-past").ok()).contains("is sound");
            larch("restore", backup, temp.resolve("future"), "--at", 4).failure(1);
            assertThat(temp.resolve("future")).doesNotExist();
        }
    }

    @Test
    void compactKeepsHistoryUnlessToldToPurgeIt() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(temp)) {
            db.write(tx -> BinaryLargeObject.of(tx, Item.of("x")).set(EveryKind.noise(300_000)));
            db.write(tx -> BinaryLargeObject.of(tx, Item.of("x")).delete());
        }
        assertThat(larch("compact", temp, "--json").json().get("bytesAfter").asLong())
                .isGreaterThan(300_000);
        assertThat(larch("log", temp).lines()).hasSize(2);

        assertThat(larch("compact", temp, "--purge-history", "--json")
                        .json()
                        .get("bytesAfter")
                        .asLong())
                .isLessThan(10_000);
        assertThat(larch("log", temp).lines()).isEmpty();
    }

    @Test
    void exportsGoThroughFilesPipesAndGit() {
        String export = larch("export", shop).ok();
        assertThat(larch("export", shop, temp.resolve("x.jsonl")).ok()).startsWith("Exported 8 records of commit 3");
        assertThat(larch("import", temp.resolve("x.jsonl"), temp.resolve("a")).ok())
                .startsWith("Imported 8 records");
        Run.withInput(export, false, "import", "-", temp.resolve("b")).ok();
        String tree = larch("export-git", shop, temp.resolve("x.git"), "--json")
                .json()
                .get("tree")
                .asString();
        larch("import-git", temp.resolve("x.git"), temp.resolve("deep/c")).ok();

        Stream.of("a", "b", "deep/c")
                .forEach(name ->
                        assertThat(larch("export", temp.resolve(name)).ok()).isEqualTo(export));
        assertThat(larch("export-git", temp.resolve("deep/c"), temp.resolve("y.git"), "--json")
                        .json()
                        .get("tree")
                        .asString())
                .isEqualTo(tree);
        assertThat(larch("export-git", shop, temp.resolve("y.git"), "--pages", "--at", 2, "--json")
                        .json()
                        .get("tree")
                        .asString())
                .isNotEqualTo(tree);
        larch("import-git", temp.resolve("y.git"), temp.resolve("d"), "HEAD~").ok();
        assertThat(larch("export", temp.resolve("d")).ok()).isEqualTo(export);
    }

    @Test
    void aMistypedSourceCreatesNothing() throws IOException {
        Path typo = temp.resolve("typo");
        Path target = temp.resolve("new/target");
        for (String command : COMMANDS) {
            boolean alone = Set.of("info", "verify", "dump", "log", "compact", "listeners")
                    .contains(command);
            Run run = switch (command) {
                case "diff", "undo" -> larch(command, typo, 1);
                case "undelete" -> larch(command, typo, "Track", 1);
                default -> alone ? larch(command, typo) : larch(command, typo, target);
            };
            assertThat(run.failure(1)).as(command).contains("typo");
            assertThat(temp).as(command).isEmptyDirectory();
        }
        assertThat(Run.withInput("name\nx", false, "import", "-", typo, "--type", "Track")
                        .failure(1))
                .contains("no Larch database");
        assertThat(Run.withInput(larch("export", shop).ok().replace("[3]", "[4]"), false, "import", "-", target)
                        .failure(1))
                .contains("standard input, line 4");
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void aBackupIsNeverADirectoryThatLooksLikeSomethingElse() {
        assertThat(larch("backup", shop, temp.resolve("shop.tar.gz")).failure(2))
                .contains(".zip");
        assertThat(larch("restore", "-", temp.resolve("db")).failure(2)).contains("Only export, import and query");
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void aZipThatIsCutOrTakenForADatabaseIsExplained() throws IOException {
        Path zip = temp.resolve("shop.zip");
        larch("backup", shop, zip).ok();
        assertThat(larch("info", zip).failure(1)).contains("larch restore");

        byte[] whole = Files.readAllBytes(zip);
        for (int length = 40; length < whole.length / 2; length += whole.length / 9) {
            Files.write(zip, Arrays.copyOf(whole, length));
            assertThat(larch("restore", zip, temp.resolve("db")).failure(1)).contains("not a whole backup");
            assertThat(Run.contents(temp)).containsOnlyKeys("", "shop.zip");
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aReplacedFileStaysAsPrivateAsItWas() throws IOException {
        Path file = Files.createFile(temp.resolve("shop.jsonl"));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        larch("export", shop, file, "--force").ok();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void storedTextCannotSteerATerminalAndIsShownInFull() {
        try (LarchDatabase db = LarchDatabase.open(temp)) {
            db.write(tx -> tx.insert(Item.of("a" + (char) 0x9B + "b" + (char) 0x202E + "c")));
        }
        assertThat(larch("dump", temp).lines()).containsExactly("[\"a\\u009bb\\u202ec\"]");
    }

    @Test
    void importGitSaysWhenItLeavesOutEditsThatAreNotCommitted() throws Exception {
        Path seed = temp.resolve("seed");
        Git.init().setDirectory(seed.toFile()).call().close();
        larch("export-git", shop, seed).ok();
        assertThat(larch("import-git", seed, temp.resolve("a")).ok()).doesNotContain("not committed");

        Files.writeString(seed.resolve("entities/Track/new"), "{\"id\": 99}");
        assertThat(larch("import-git", seed, temp.resolve("b")).ok()).contains("not committed");
    }

    @Test
    void nothingIsOverwrittenUnasked() throws IOException {
        Path taken = temp.resolve("taken");
        Path file = Files.writeString(temp.resolve("file.zip"), "mine");
        larch("backup", shop, taken).ok();
        larch("export-git", shop, temp.resolve("x.git")).ok();
        Map<String, Integer> before = Run.contents(temp);

        Stream.of("backup", "restore", "salvage")
                .forEach(command ->
                        assertThat(larch(command, shop, taken).failure(1)).contains("not empty"));
        Stream.of("backup", "export")
                .forEach(command ->
                        assertThat(larch(command, shop, file).failure(1)).contains("--force"));
        assertThat(larch("import-git", temp.resolve("x.git"), taken).failure(1)).contains("not empty");
        assertThat(larch("export-git", shop, taken).failure(1)).contains("no Git repository");
        assertThat(larch("export", taken, taken.resolve("larch.manifest"), "--force")
                        .failure(1))
                .contains("own directory");
        assertThat(Run.contents(temp)).isEqualTo(before);

        assertThat(larch("import-git", temp.resolve("x.git"), taken, "--add").failure(1))
                .contains("entities/Track/1 1", "exists already");
        larch("export", shop, file, "--force").ok();
        assertThat(file).content().isEqualTo(larch("export", taken).ok());
    }

    @Test
    void readingChangesNoByteEvenAfterACrash() throws IOException {
        Path crashed = Files.createDirectory(temp.resolve("crashed"));
        try (LarchDatabase db = LarchDatabase.open(temp.resolve("running"))) {
            db.write(tx -> tx.insert(Item.of("only in the log")));
            for (Path file : NewDirectory.list(temp.resolve("running"))) {
                if (!file.endsWith("larch.lock")) {
                    Files.copy(file, crashed.resolve(file.getFileName()));
                }
            }
        }
        Map<String, Integer> before = Run.contents(crashed);

        Stream.of("info", "verify", "dump", "log")
                .forEach(command -> larch(command, crashed).ok());
        Stream.of("backup", "restore", "salvage", "export", "export-git")
                .forEach(command ->
                        larch(command, crashed, temp.resolve(command)).ok());
        larch("diff", crashed, 0).ok();

        assertThat(Run.contents(crashed)).isEqualTo(before);
        assertThat(larch("dump", temp.resolve("salvage")).lines()).containsExactly("[\"only in the log\"]");
    }

    @Test
    void progressShowsOnATerminalOnlyAndIsWiped() throws InterruptedException {
        StringWriter screen = new StringWriter();
        StringWriter pipe = new StringWriter();
        try (Progress hidden = new CommandContext(System.in, pipe, new PrintWriter(pipe), false)
                        .progress("Importing", "record");
                Progress shown = new CommandContext(System.in, screen, new PrintWriter(screen), true)
                        .progress("Importing", "record")) {
            hidden.accept(12_000);
            shown.accept(12_000);
            for (int i = 0; i < 3000 && !screen.toString().contains("12,000"); i++) {
                Thread.sleep(20);
            }
        }
        assertThat(screen.toString()).matches("(?s).*\rImporting: 12,000 records, \\d+ s\r +\r");
        assertThat(pipe.toString()).isEmpty();
    }

    @Test
    void aDatabaseMovesToPostgresAndBack() {
        Postgres tables = new Postgres();
        String url = Postgres.url() + "&password=hunter2";
        String prefix = "--table-prefix=" + tables.prefix();
        assertThat(larch("info", url, prefix).failure(1))
                .contains("no Larch database")
                .doesNotContain("hunter2");
        assertThat(Run.withInput("{\"$larch\":1}", false, "import", "-", url, prefix)
                        .failure(1))
                .contains("cut short");
        assertThat(tables.tables()).isZero();

        larch("backup", shop, temp.resolve("up.zip")).ok();
        assertThat(larch("restore", temp.resolve("up.zip"), url, prefix).ok()).doesNotContain("hunter2");
        assertThat(larch("log", url, prefix).ok()).isEqualTo(larch("log", shop).ok());
        assertThat(larch("backup", shop, url, prefix).failure(1)).contains("not empty");
        Run.withInput("name\nJetty", false, "import", "-", url, prefix, "--type", "Track")
                .ok();
        Stream.of("verify", "compact", "info")
                .forEach(command -> assertThat(larch(command, url, prefix).ok()).doesNotContain("hunter2"));
        larch("backup", url, temp.resolve("down.zip"), prefix).ok();
        larch("restore", temp.resolve("down.zip"), temp.resolve("back")).ok();

        String export = larch("export", url, prefix).ok();
        assertThat(larch("export", temp.resolve("back")).ok()).isEqualTo(export).contains("Jetty");
        assertThat(larch("export", temp.resolve("back"), "--at", 3).ok())
                .isEqualTo(larch("export", shop).ok());

        String other = "--table-prefix=" + new Postgres().prefix();
        Run.withInput(export, false, "import", "-", url, other).ok();
        assertThat(larch("export", url, other).ok()).isEqualTo(export);

        assertThat(tables.sql("DELETE FROM {}pages")).isPositive();
        assertThat(larch("verify", url, prefix).code()).isEqualTo(3);
        larch("salvage", url, temp.resolve("rescued"), prefix).ok();
        assertThat(larch("export", temp.resolve("rescued")).ok()).isEqualTo(export);
    }

    @Test
    void noErrorRepeatsAPassword() {
        String url = "jdbc:nosuch://localhost/shop?user=a&password=hunter 2$";
        Stream.of(
                        larch("info", url),
                        larch("info", shop, url),
                        larch(url),
                        larch("dump", shop, "--at", url),
                        larch("dump", shop, "--at=" + url),
                        larch("export", shop, url),
                        larch("import", url, shop),
                        larch("info", "postgres://a:hunter2@localhost/shop"),
                        larch("info", "jdbc:nosuch://a:hunter2@localhost/shop"))
                .forEach(run -> assertThat(run.err()).hasLineCount(1).doesNotContain("hunter", "2$"));
    }
}
