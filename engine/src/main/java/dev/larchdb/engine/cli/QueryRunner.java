package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.jpql.internal.typing.Completions;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.query.AdHocStatement;
import dev.larchdb.engine.transfer.internal.query.CsvWriter;
import dev.larchdb.engine.transfer.internal.query.ResultTable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs statements on an open database and prints their results, with settings that the shell can change in between. */
final class QueryRunner {
    enum Format {
        TABLE,
        JSON,
        CSV
    }

    private final LarchDatabase db;
    private final CommandContext context;
    private final @Nullable String note;
    private final Map<String, @Nullable String> arguments = new HashMap<>();
    private Format format = Format.TABLE;
    private @Nullable Long past;

    /** Creates the runner, which changes data only if it is given a note for its commits. */
    QueryRunner(LarchDatabase db, CommandContext context, @Nullable String note) {
        this.db = db;
        this.context = context;
        this.note = note;
    }

    void format(Format wanted) {
        format = wanted;
        context.json = wanted == Format.JSON;
    }

    /** Reads as of a moment from now on, unless history lacks it. */
    void at(Moment moment) {
        try (Snapshot snapshot = moment.snapshot(db)) {
            past = moment.equals(Moment.LATEST) ? null : snapshot.commitNumber();
        }
    }

    /** Returns the commit that is read, or null while that is always the latest. */
    @Nullable
    Long past() {
        return past;
    }

    /** Sets an argument, whose name may have its colon or question mark. */
    void set(String parameter, @Nullable String value) {
        arguments.put(parameter.replaceFirst("^[:?]", ""), value);
    }

    Completions complete(String text, int cursor) {
        try (Snapshot snapshot = snapshot()) {
            return AdHocStatement.complete(text, cursor, Keys.of(snapshot), db.history());
        }
    }

    void explain(String text) {
        try (Snapshot snapshot = snapshot()) {
            AdHocStatement statement = AdHocStatement.of(text, Keys.of(snapshot), db.history());
            String plan = statement.explain(statement.with(arguments, () -> {})).stripTrailing();
            context.print(Json.object().put("plan", plan), plan);
        }
    }

    /** Runs a statement. The watchdog is called now and then, and stops it by throwing. */
    void run(String text, Runnable watchdog) throws IOException {
        try (Snapshot snapshot = snapshot()) {
            AdHocStatement statement = AdHocStatement.of(text, Keys.of(snapshot), db.history());
            if (!statement.modifies()) {
                try (ResultTable table = statement.select(statement.with(arguments, watchdog))) {
                    print(table, watchdog);
                }
                return;
            }
        }
        change(text, watchdog);
    }

    private Snapshot snapshot() {
        return past == null ? db.snapshot() : db.history().snapshotAt(past);
    }

    private void print(ResultTable table, Runnable watchdog) throws IOException {
        switch (format) {
            case TABLE -> new TextTable(table, context.out).write(watchdog);
            case CSV -> CsvWriter.write(table, context.out, watchdog);
            case JSON ->
                table.drain(row -> {
                    context.print(table.json(row), "");
                    watchdog.run();
                });
        }
    }

    private void change(String text, Runnable watchdog) {
        if (note == null) {
            throw new UsageException("This statement changes data. Give --write to allow that.");
        } else if (past != null) {
            throw new UsageException("The past cannot be changed. Return to the present with \\at now.");
        }
        long[] count = {0};
        db.write(TransactionOptions.defaults().bulk(true), tx -> {
            AdHocStatement statement = AdHocStatement.of(text, Keys.of(tx), db.history());
            count[0] = statement.modify(statement.with(arguments, watchdog));
            tx.setNote(note);
            watchdog.run();
        });
        context.print(Json.object().put("affected", count[0]), Words.count(count[0], "row") + " affected.");
    }
}
