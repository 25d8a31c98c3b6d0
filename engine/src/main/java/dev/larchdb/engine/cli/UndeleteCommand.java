package dev.larchdb.engine.cli;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.undo.Reversal;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.json.internal.ValueJson;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "undelete",
        description = "Restores a deleted entity, with what it owned and the links to it.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch undelete ./larch-data Invoice 98 --dry-run", "  larch undelete ./larch-data Invoice 98"})
final class UndeleteCommand implements Task {

    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(index = "1", paramLabel = "TYPE", description = "The entity's type.")
    String type = "";

    @Parameters(index = "2", paramLabel = "ID", description = "Its id. A composite id is JSON.")
    String id = "";

    @Mixin
    ReversalRun run = new ReversalRun();

    @Override
    public int run(CommandContext context) {
        return run.run(context, database, db -> {
            StoredType stored =
                    db.read(snapshot -> Catalog.of(Keys.of(snapshot)).entity(type));
            return Reversal.ofDeletion(db, type, ValueJson.parse(stored.idType(), id));
        });
    }
}
