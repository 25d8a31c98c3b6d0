package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.form.Base;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.replica.form.RestorePoint;
import dev.larchdb.engine.internal.replica.journal.JournalReading;
import dev.larchdb.engine.internal.replica.journal.JournalWriter;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.replica.restore.ReplicaReader;
import dev.larchdb.engine.internal.replica.restore.Restorer;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.storage.file.VacantDirectory;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A directory and its replica, from before the database is opened: an empty directory is restored first. */
public final class ReplicaLink implements AutoCloseable {
    final ReplicaSettings settings;
    final ReplicaObjects objects;
    private final Path directory;
    private final String owner = ObjectNames.random();

    /** The claim that was made for a directory that was empty. */
    private @Nullable JournalWriter claimed;

    private ReplicaLink(ReplicaSettings settings, Path directory) {
        this.settings = settings;
        this.directory = directory;
        this.objects = new ReplicaObjects(settings.address(), settings.access(), settings.patience());
    }

    public static ReplicaLink open(ReplicaSettings settings, Path directory, Credentials credentials) {
        if (settings.address() instanceof StoreAddress.Folder folder
                && (folder.path().startsWith(directory) || directory.startsWith(folder.path()))) {
            throw new StorageException("The replica " + folder
                    + " and the database's own directory lie in one another. Give it a place on another disk.");
        }
        ReplicaLink link = new ReplicaLink(settings, directory);
        try {
            VacantDirectory vacant = new VacantDirectory(directory, Set.of(Receipt.NAME, Receipt.DRAFT));
            if (vacant.isVacant()) {
                link.restore(vacant, credentials);
            }
            return link;
        } catch (RuntimeException | Error e) {
            link.close();
            throw e;
        }
    }

    /** The claim comes first, so that no commit is added to the replica after the last one that is restored. */
    private void restore(VacantDirectory vacant, Credentials credentials) {
        Journal read = JournalReading.of(objects).whole();
        readerOf(read, credentials);
        vacant.fill(partial -> {
            JournalWriter writer =
                    JournalWriter.claim(objects, read, owner, 0, journal -> readerOf(journal, credentials));
            ReplicaReader reader = readerOf(writer.journal(), credentials);
            if (reader != null) {
                EngineLog.LOG.log(
                        Level.INFO,
                        "Restoring commit " + reader.newestCommit() + " from " + objects.url() + " into " + directory);
                Restorer.restore(reader, reader.newest(), partial);
            } else {
                EngineLog.LOG.log(
                        Level.WARNING,
                        "Neither " + directory + " nor the replica " + objects.url()
                                + " holds a database, so a new, empty one is started. If you expected data, stop the service and check the URL.");
            }
            claimed = writer;
        });
    }

    /** Returns null for a replica that never had a commit, and throws for one that cannot be restored. */
    private @Nullable ReplicaReader readerOf(Journal journal, Credentials credentials) {
        boolean unused = journal.index().points().isEmpty() && journal.claims().commit() == 0;
        return unused ? null : new ReplicaReader(objects, new JournalReading(journal, null), credentials);
    }

    /** Tells whether the open database has written to this replica before. */
    boolean isKnown() {
        return new Receipt(directory, objects.url()).isForThisReplica();
    }

    /**
     * Claims the replica for the open database, unless that was done already.
     *
     * @param firstNewPage an id above that of every page that the directory had when it was opened
     */
    Shipper attach(Original original, long firstNewPage) {
        Receipt receipt = new Receipt(directory, objects.url());
        JournalWriter writer = claimed != null ? claimed : claim(original, receipt);
        RestorePoint newest = writer.index().newest();
        List<Base.Share> shares = null;
        boolean damaged = false;
        try {
            if (newest != null && (claimed != null || receipt.has(newest.base()))) {
                shares = objects.get(newest.base(), Base::decode).shares();
            }
        } catch (DamagedDatabaseException e) {
            damaged = true;
        }
        if (newest == null || shares == null || shares.stream().anyMatch(share -> share.lastId() >= firstNewPage)) {
            shares = List.of();
            receipt.write(List.of(owner), List.of(), original.latest());
        } else {
            receipt.write(List.of(owner, newest.base()), List.of(), original.latest());
        }
        Shipper shipper = new Shipper(
                original,
                writer,
                receipt,
                new BaseSender(original, objects, writer, receipt, shares),
                new Tidier(objects, writer, settings),
                settings);
        if (damaged) {
            shipper.askForBase();
        }
        return shipper;
    }

    private JournalWriter claim(Original original, Receipt receipt) {
        Lineage lineage = new Lineage(original, receipt, directory, objects.url());
        return JournalWriter.claim(objects, journalToContinue(), owner, original.latest(), journal -> {
            lineage.require(journal);
            RestorePoint newest = journal.index().newest();
            if (receipt.isForThisReplica() && !journal.claims().owner().equals(owner)) {
                receipt.write(List.of(owner), List.of(journal.claims().owner(), newest == null ? "" : newest.base()));
            }
        });
    }

    /** Damage here is the replica's alone, so the usual advice to restore a backup would lose commits. */
    private Journal journalToContinue() {
        JournalReading reading = JournalReading.of(objects);
        if (reading.damage() != null) {
            throw new ReplicaUnavailableException(
                    "The journal of the replica " + objects.url()
                            + " is damaged, so nothing can be shipped to it. Keep the" + " database in " + directory
                            + ", and give it a new replica.",
                    reading.damage());
        }
        return reading.journal();
    }

    @Override
    public void close() {
        objects.close();
    }
}
