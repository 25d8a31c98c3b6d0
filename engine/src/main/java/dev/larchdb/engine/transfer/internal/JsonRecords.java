package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.node.ObjectNode;

/**
 * The objects in a file, which stand one after another or in an array. Only one is in memory at a time.
 *
 * @param type the entity type of rows that name none
 */
public record JsonRecords(TextFile file, @Nullable String type) implements RecordSource {
    @Override
    public void forEach(Consumer<Located> action) {
        try (JsonParser parser = Json.parser(file.reader())) {
            for (Located record = next(parser); record != null; record = next(parser)) {
                action.accept(record);
            }
        }
    }

    private @Nullable Located next(JsonParser parser) {
        try {
            JsonToken token = parser.nextToken();
            while (token == JsonToken.END_ARRAY
                    || (token == JsonToken.START_ARRAY
                            && parser.streamReadContext().getNestingDepth() == 1)) {
                token = parser.nextToken();
            }
            if (token != null && token != JsonToken.START_OBJECT) {
                throw new BadInputException(
                        place(parser.currentTokenLocation()),
                        "Expected an object, but got " + BadValueException.quote(Json.value(parser)) + ".");
            }
            return token == null ? null : object(parser);
        } catch (JacksonException | NumberFormatException e) {
            TokenStreamLocation at = e instanceof JacksonException json && json.getLocation() != null
                    ? json.getLocation()
                    : parser.currentLocation();
            String cause = Json.cause(e);
            throw new BadInputException(
                    place(at),
                    "This is not JSON. " + cause
                            + (cause.contains("'<'") ? " Is a merge conflict left unresolved?" : ""));
        }
    }

    private Located object(JsonParser parser) {
        TokenStreamLocation start = parser.currentTokenLocation();
        Map<String, TokenStreamLocation> places = new HashMap<>();
        ObjectNode json = Json.object();
        while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
            String name = parser.currentName();
            parser.nextToken();
            places.put(name, parser.currentTokenLocation());
            json.set(name, Json.value(parser));
        }
        return new Located(json, type, field -> place(places.getOrDefault(field, start)));
    }

    private String place(TokenStreamLocation at) {
        return file.place(at.getLineNr(), at.getColumnNr());
    }
}
