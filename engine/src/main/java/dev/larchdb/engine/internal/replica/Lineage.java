package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.internal.replica.form.Journal;
import dev.larchdb.engine.internal.replica.form.ReplicaIndex;
import dev.larchdb.engine.internal.replica.form.Tip;
import dev.larchdb.engine.internal.seal.Envelope;
import java.nio.file.Path;

/** Decides whether a database may go on writing a replica: only if it has every commit that the replica has. */
record Lineage(Original original, Receipt receipt, Path directory, String url) {
    void require(Journal journal) {
        ReplicaIndex index = journal.index();
        if (index.points().isEmpty()) {
            return;
        }
        if (Envelope.identityOf(index.keys()) != Envelope.identityOf(original.keys())) {
            throw new ReplicaConflictException("The replica " + url + " is not encrypted as the database in "
                    + directory + " is. Nothing was changed. After encrypting or decrypting a database, give it a new"
                    + " replica, and delete the old one, which may hold its data in the clear.");
        }
        Tip theirs = index.tip();
        if (theirs.commit() > original.latest()) {
            throw refusal("it has commit " + theirs.commit() + ", and the directory ends with " + original.latest());
        }
        Tip ours = theirs.commit() == 0 ? theirs : original.tipAt(theirs.commit());
        boolean wroteItLast = receipt.has(journal.claims().owner()) && theirs.commit() <= receipt.commit();
        if (ours == null && !wroteItLast) {
            throw refusal("another directory has written it last, and this one's log no longer has commit "
                    + theirs.commit() + " to compare");
        }
        if (ours != null && !isSame(ours, theirs)) {
            throw refusal("its commit " + theirs.commit() + " is not the one that the directory has");
        }
    }

    private static boolean isSame(Tip one, Tip other) {
        return one.micros() == other.micros()
                && (one.token() == other.token() || one.token() == 0 || other.token() == 0);
    }

    private ReplicaConflictException refusal(String reason) {
        return new ReplicaConflictException(
                "The database in " + directory + " cannot continue the replica " + url + ": "
                        + reason + ". The replica was not changed. To go on from the replica, move the directory aside."
                        + " To go on from the directory, give it a new replica.");
    }
}
