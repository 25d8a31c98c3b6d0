package dev.larchdb.autoconfigure.console.internal.edit;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.autoconfigure.console.internal.view.CommitView;
import dev.larchdb.autoconfigure.console.internal.view.Revisions;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.undo.Reversal;
import dev.larchdb.engine.error.UndoRefusedException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Pending;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.Objects;
import java.util.function.Supplier;
import tools.jackson.databind.node.ObjectNode;

/** The requests that undo a commit or restore a deleted entity. A dry run lists the changes as a commit's page does. */
public final class Undoing {

    private Undoing() {}

    public static Reply commit(Call call) {
        return run(
                call,
                () -> Reversal.ofCommit(call.database(), CommitView.named(call).number()));
    }

    public static Reply entity(Call call) {
        StoredType type = call.rows().type(call.argument(0));
        Object id = ValueJson.parse(type.idType(), call.argument(1));
        return run(call, () -> Reversal.ofDeletion(call.database(), type.name(), id));
    }

    private static Reply run(Call call, Supplier<Reversal> find) {
        Fields body = Fields.of(call.body(), "note", "dryRun", "confirmed");
        try {
            Reversal reversal = find.get();
            Write write = new Write(
                    Objects.requireNonNullElse(body.optionalText("note"), reversal.note()),
                    body.flag("dryRun"),
                    body.optionalText("confirmed"));
            return Write.reply(write.run(call, (tx, consequences) -> {
                KeyEditor keys = KeyEditor.of(tx);
                ObjectNode done = Json.object().put("takesBack", reversal.commit());
                keys.inBulk(() -> reversal.applyTo(tx)).forEach(done.putArray("omissions")::add);
                return write.dryRun() ? withChanges(call, Pending.of(keys), done) : done;
            }));
        } catch (UndoRefusedException e) {
            ObjectNode named = Json.object();
            e.commits().forEach(named.putArray("commits")::add);
            throw new Refusal(409, "in-the-way", String.valueOf(e.getMessage())).with(named);
        }
    }

    private static ObjectNode withChanges(Call call, Pending pending, ObjectNode shown) {
        return shown.set("entities", Revisions.entities(call, pending.before(), pending.after(), pending.changes()))
                .set("touches", CommitView.touches(pending.changes()));
    }
}
