package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.transfer.internal.KeyCopy;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToLongFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "restore",
        description = "Makes a new database from a backup or a replica, or from a point in its history.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch restore shop.zip ./larch-data",
            "  larch restore ./larch-data ./before --at 2024-12-31T09:00Z",
            "  larch restore s3://bucket/shop ./before --at 8412",
            "  larch restore shop.zip 'jdbc:postgresql://localhost/shop?user=shop'"
        })
final class RestoreCommand implements Task {
    @Parameters(index = "0", paramLabel = "BACKUP", description = "A zip, the URL of a replica, or any database.")
    String backup = "";

    @Parameters(index = "1", paramLabel = "DB", description = "Where there is no database yet.")
    String database = "";

    @Option(names = "--at", paramLabel = "WHEN", description = "The state as of " + Moment.HELP + ", without history.")
    Moment at = Moment.LATEST;

    @Mixin
    final ReplicaOptions replica = new ReplicaOptions();

    @Override
    public int run(CommandContext context) throws IOException {
        Location to = context.location(database);
        long commit = StoreAddress.looksLikeOne(backup) ? fromReplica(context, to) : fromBackup(context, to);
        context.print(
                Json.object().put("commit", commit).put("target", to.toString()),
                "Restored commit " + commit + " to " + to + ".");
        return 0;
    }

    private long fromReplica(CommandContext context, Location to) {
        to.requireFree();
        try (ReplicaObjects objects = replica.open(backup);
                Progress progress = context.progress("Restoring", "key")) {
            StoredReplica from = new StoredReplica(objects, context);
            return at.equals(Moment.LATEST) ? from.restore(to) : from.lend(at, past -> copy(past, to, progress));
        }
    }

    private long fromBackup(CommandContext context, Location to) throws IOException {
        Location from = context.location(backup);
        from.requireOutside(to);
        to.requireFree();
        Path zip = from.path().filter(Files::isRegularFile).orElse(null);
        long commit;
        try (Progress progress = context.progress("Restoring", "key")) {
            if (zip == null) {
                commit = copy(from, to, progress);
            } else if (at.equals(Moment.LATEST) && to.path().isPresent()) {
                commit = NewDirectory.build(
                        to.path().get(),
                        partial -> unpack(zip, to.beside(partial), copy -> {
                            try (LarchDatabase db = copy.read()) {
                                return db.history().latest();
                            }
                        }));
            } else {
                commit = NewDirectory.scratch(
                        scratch -> unpack(zip, to.beside(scratch), copy -> copy(copy, to, progress)));
            }
        }
        return commit;
    }

    private static long unpack(Path zip, Location directory, ToLongFunction<Location> work) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(zip))) {
            LarchDatabase.restore(in, directory.options());
        }
        return work.applyAsLong(directory);
    }

    private long copy(Location from, Location to, Progress progress) {
        try (LarchDatabase db = from.read()) {
            if (at.equals(Moment.LATEST)) {
                return db.backup(to.options());
            }
            try (Snapshot past = at.snapshot(db)) {
                return copy(past, to, progress);
            }
        }
    }

    private static long copy(Snapshot past, Location to, Progress progress) {
        return to.create(target -> {
            KeyCopy.copy(past, target, "Restore commit " + past.commitNumber() + " of " + past.time(), progress);
            return past.commitNumber();
        });
    }
}
