package dev.larchdb.engine.cli;

import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.history.Positions;
import dev.larchdb.engine.internal.history.Positions.Position;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.json.internal.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "listeners",
        description = "Lists the positions of the application's listeners, or forgets one.",
        footerHeading = "%nExamples:%n",
        footer = {"  larch listeners ./larch-data", "  larch listeners ./larch-data --forget mail"})
final class ListenersCommand implements Task {

    @Parameters(paramLabel = "DB", description = "The database.")
    String database = "";

    @Option(
            names = "--forget",
            paramLabel = "NAME",
            description = "Removes a position, so that it holds no history back.")
    @Nullable
    String forget;

    @Override
    public int run(CommandContext context) {
        Location location = context.location(database);
        try (LarchDatabase db = forget == null ? location.read() : location.write()) {
            if (forget != null) {
                forget(db, forget);
                context.print(
                        Json.object().put("forgotten", forget),
                        "Forgot the position of " + Display.value(forget) + ".");
            } else {
                db.read(snapshot -> Positions.all(Keys.of(snapshot)))
                        .forEach(position -> print(context, db.history(), position));
            }
            return 0;
        }
    }

    private static void forget(LarchDatabase db, String name) {
        db.write(transaction -> {
            KeyEditor keys = KeyEditor.of(transaction);
            if (!Positions.forget(keys, name)) {
                throw new LarchException("No listener is named " + Display.value(name) + ". The names are "
                        + Positions.all(keys).stream().map(Position::name).toList() + ".");
            }
            transaction.setNote("Forget the listener " + name);
        });
    }

    private static void print(CommandContext context, History history, Position position) {
        boolean known = position.commit() != Positions.LOST;
        context.print(
                Json.object()
                        .put("name", position.name())
                        .put("position", known ? position.commit() : null)
                        .put("latest", history.latest()),
                Display.value(position.name())
                        + (known
                                ? " is at commit " + position.commit() + " of " + history.latest()
                                : " has lost its place in a copy"));
    }
}
