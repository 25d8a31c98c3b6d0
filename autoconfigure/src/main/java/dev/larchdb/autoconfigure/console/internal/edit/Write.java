package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Etags;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Pending;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.Json;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * One request's serializable transaction, and the terms on which it commits.
 *
 * @param dryRun whether it only tells what it would do
 * @param confirmed the confirmation of the {@link Consequences} that it may have, or null if it may have any
 */
public record Write(String note, boolean dryRun, @Nullable String confirmed) {

    private static final int ATTEMPTS = 10;
    private static final String NOTE = "Edited in the console";

    static Write noted(@Nullable String note) {
        return new Write(Objects.requireNonNullElse(note, NOTE), false, null);
    }

    public static Write from(Fields body) {
        return new Write(
                Objects.requireNonNullElse(body.optionalText("note"), NOTE),
                body.flag("dryRun"),
                body.optionalText("confirmed"));
    }

    /** Answers with the ETag of the commit that was made. */
    public static Reply reply(ObjectNode done) {
        return Reply.json(done)
                .withHeader("ETag", Etags.ofCommit(done.get("commit").longValue()));
    }

    /** Does work, again if that loses to another transaction. It adds the {@code commit}, and whether anything {@code changed}. */
    public ObjectNode run(Call call, BiFunction<Transaction, Consequences, ObjectNode> work) {
        Repeats.requireNotInLog(call, note);
        for (int attempt = 1; ; attempt++) {
            try (Transaction tx = call.database().begin()) {
                Consequences consequences = new Consequences();
                ObjectNode result = work.apply(tx, consequences);
                Pending pending = Pending.of(KeyEditor.of(tx));
                result.put("changed", !pending.isEmpty());
                if (dryRun) {
                    return result.put("commit", Keys.of(tx).commit()).setAll(consequences.of(pending));
                }
                if (confirmed != null) {
                    requireConfirmed(consequences.of(pending));
                }
                tx.setNote(note);
                String user = call.request().getRemoteUser();
                if (user != null) {
                    tx.setUser(user);
                }
                return Json.object().put("commit", tx.commit()).setAll(result);
            } catch (ConflictException e) {
                if (attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    private void requireConfirmed(ObjectNode found) {
        String needed = found.get("confirmation").stringValue();
        if (!needed.isEmpty() && !needed.equals(confirmed)) {
            throw new Refusal(
                            409,
                            "unconfirmed",
                            "This has other effects than were confirmed, so nothing was changed. To accept them, send"
                                    + " this answer's confirmation as \"confirmed\".")
                    .with(found);
        }
    }
}
