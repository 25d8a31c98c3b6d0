package dev.larchdb.engine.cli;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.json.internal.Json;
import java.util.Collections;
import java.util.Iterator;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "log",
        description = "Lists commits, newest first, with what each changed.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch log ./larch-data", "  larch log ./larch-data --at '2024-12-31 09:00' -n 100 --json"})
final class LogCommand implements Task {
    /** Keeps the listing quick where a commit has imported millions. */
    private static final int MAX_COUNTED = 100_000;

    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Option(names = "--at", paramLabel = "WHEN", description = "Going back from " + Moment.HELP + ".")
    Moment at = Moment.LATEST;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "At most so many (20).")
    long limit = 20;

    @Override
    public int run(CommandContext context) {
        try (LarchDatabase db = context.location(database).read();
                Snapshot snapshot = at.snapshot(db)) {
            History history = db.history();
            Iterator<Commit> commits = snapshot.commitNumber() > history.oldest()
                    ? history.commits(snapshot.commitNumber(), history.oldest() + 1)
                            .limit(Math.max(0, limit))
                            .iterator()
                    : Collections.emptyIterator();
            for (Catalog after = Catalog.of(Keys.of(snapshot)); commits.hasNext(); ) {
                Commit commit = commits.next();
                KeyChanges changes = (KeyChanges) commit.changes();
                Catalog before =
                        Differences.keys(changes, Space.SCHEMA).findAny().isPresent()
                                ? catalogAt(history, commit.number() - 1)
                                : after;
                print(commit, changes, new TouchedEntities(before, after, changes, false), context);
                after = before;
            }
            return 0;
        }
    }

    private static Catalog catalogAt(History history, long commit) {
        try (Snapshot snapshot = history.snapshotAt(commit)) {
            return Catalog.of(Keys.of(snapshot));
        }
    }

    private static void print(Commit commit, KeyChanges changes, TouchedEntities touched, CommandContext context) {
        ObjectNode json = Json.object()
                .put("commit", commit.number())
                .put("time", commit.time().toString());
        StringJoiner text = new StringJoiner("  ")
                .add(String.format(Locale.ROOT, "%6d", commit.number()))
                .add(String.format(Locale.ROOT, "%-27s", commit.time()));
        commit.user()
                .ifPresent(user ->
                        text.add("by " + Json.line(json.put("user", user).get("user"))));
        commit.note()
                .ifPresent(note -> text.add(Json.line(json.put("note", note).get("note"))));

        ObjectNode entities = json.putObject("entities");
        long[] counted = {0};
        touched.all().limit(MAX_COUNTED).forEach(change -> {
            ObjectNode counts = entities.withObjectProperty(change.type().name());
            String kind = change.kind().name().toLowerCase(Locale.ROOT);
            counts.put(kind, counts.path(kind).asLong(0) + 1);
            counted[0]++;
        });
        entities.properties()
                .forEach(type -> text.add(type.getKey()
                        + type.getValue()
                                .propertyStream()
                                .map(count -> " " + Differences.sign(count.getKey())
                                        + count.getValue().asLong())
                                .collect(Collectors.joining())));
        if (counted[0] == MAX_COUNTED) {
            json.put("countsAreCut", true);
            text.add("and more");
        }
        ArrayNode others = json.putArray("other");
        for (Space space : Space.values()) {
            String name = Differences.nameOf(space);
            if (name != null && Differences.keys(changes, space).findAny().isPresent()) {
                others.add(name);
                text.add("(" + name + ")");
            }
        }
        context.print(json, text.toString());
    }
}
