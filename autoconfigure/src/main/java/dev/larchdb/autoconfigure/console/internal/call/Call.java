package dev.larchdb.autoconfigure.console.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.json.internal.Json;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;
import tools.jackson.databind.JsonNode;

/** One request to the API: its checked input, and the one snapshot that its whole answer is read from. */
public final class Call implements AutoCloseable {

    public static final int DEFAULT_LIMIT = 50;
    public static final int MAX_LIMIT = 1_000;

    /** Beyond any real position, and low enough that adding a limit cannot overflow. */
    public static final long MAX_OFFSET = 1L << 53;

    private static final int MAX_DEPTH = 256;

    private final LarchDatabase database;
    private final HttpServletRequest request;
    private final List<String> arguments;
    private final int maxBytes;
    private @Nullable Snapshot snapshot;
    private @Nullable JsonNode body;

    public Call(LarchDatabase database, HttpServletRequest request, List<String> arguments, DataSize maxSize) {
        this.database = database;
        this.request = request;
        this.arguments = arguments;
        this.maxBytes = (int) Math.min(maxSize.toBytes(), 1 << 30);
    }

    public LarchDatabase database() {
        return database;
    }

    public HttpServletRequest request() {
        return request;
    }

    /** Returns what stands in the path for one of the route's asterisks. */
    public String argument(int index) {
        return arguments.get(index);
    }

    public @Nullable String parameter(String name) {
        return request.getParameter(name);
    }

    public List<String> parameters(String name) {
        String[] values = request.getParameterValues(name);
        return values == null ? List.of() : List.of(values);
    }

    public boolean flag(String name) {
        return "true".equals(parameter(name));
    }

    public long offset() {
        return number("offset", 0, 0, MAX_OFFSET);
    }

    public int limit(int usual) {
        return (int) number("limit", usual, 1, MAX_LIMIT);
    }

    public long number(String name, long usual, long least, long most) {
        String text = parameter(name);
        return text == null ? usual : number(name, text, least, most);
    }

    public static long number(String name, String text, long least, long most) {
        long number = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
        if (number < least || number > most) {
            throw Refusal.invalid(
                    "'" + name + "' must be a whole number from " + least + " to " + most + ", but is '" + text + "'.");
        }
        return number;
    }

    /** Returns the database as of the parameter {@code at}, or else as it is now. */
    public Snapshot snapshot() {
        if (snapshot == null) {
            String at = parameter("at");
            snapshot = at == null ? database.snapshot() : past(at);
        }
        return snapshot;
    }

    public Rows rows() {
        return new Rows(snapshot(), flag("brief"));
    }

    /** Answers with the ETag of the commit that was read. */
    public Reply reply(JsonNode json) {
        return snapshot == null
                ? Reply.json(json)
                : Reply.json(json).withHeader("ETag", Etags.ofCommit(snapshot.commitNumber()));
    }

    public JsonNode body() {
        if (body == null) {
            body = readBody();
        }
        return body;
    }

    /** No form can claim to be JSON, so demanding that keeps other sites' forms out in every browser. */
    private JsonNode readBody() {
        String type = String.valueOf(request.getContentType()).toLowerCase(Locale.ROOT);
        if (!type.matches("application/json\\s*(;.*)?")) {
            throw new Refusal(415, "not-json", "Send the body with Content-Type: application/json.");
        }
        try {
            if (request.getContentLengthLong() <= maxBytes) {
                byte[] bytes = request.getInputStream().readNBytes(maxBytes + 1);
                if (bytes.length <= maxBytes) {
                    return parse(
                            UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
                }
            }
            throw new Refusal(
                    413,
                    "too-large",
                    "The body has more than " + maxBytes
                            + " bytes. Send less at once, or raise larch.console.max-request-size.");
        } catch (CharacterCodingException e) {
            throw Refusal.invalid("The body is not UTF-8.");
        } catch (IOException e) {
            throw Refusal.invalid("The body could not be read to its end.");
        }
    }

    public static JsonNode parse(String text) {
        JsonNode json = Json.parse(text);
        checkDepth(json, 1);
        return json;
    }

    @Override
    public void close() {
        if (snapshot != null) {
            snapshot.close();
        }
    }

    private static void checkDepth(JsonNode json, int depth) {
        if (json.isContainer() && depth > MAX_DEPTH) {
            throw Refusal.invalid("The JSON nests more than " + MAX_DEPTH + " levels deep.");
        }
        json.forEach(child -> checkDepth(child, depth + 1));
    }

    private Snapshot past(String at) {
        History history = database.history();
        if (at.matches("\\d{1,18}")) {
            return history.snapshotAt(Long.parseLong(at));
        }
        try {
            return history.snapshotAt(OffsetDateTime.parse(at).toInstant());
        } catch (DateTimeParseException e) {
            throw Refusal.invalid(
                    "'at' must be a commit's number or a time such as 2030-01-31T12:00:00Z, but is '" + at + "'.");
        }
    }
}
