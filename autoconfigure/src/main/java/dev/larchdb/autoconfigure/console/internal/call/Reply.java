package dev.larchdb.autoconfigure.console.internal.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.json.internal.Json;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** An answer that has not been sent yet. */
public record Reply(int status, String mediaType, Map<String, String> headers, long length, Body body) {
    public static final long UNKNOWN_LENGTH = -1;

    public interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    public static Reply json(JsonNode json) {
        return json("application/json", json);
    }

    static Reply json(String mediaType, JsonNode json) {
        return bytes(mediaType, Json.line(json).getBytes(UTF_8));
    }

    public static Reply bytes(String mediaType, byte[] bytes) {
        return new Reply(200, mediaType, Map.of(), bytes.length, out -> out.write(bytes));
    }

    public Reply withStatus(int other) {
        return new Reply(other, mediaType, headers, length, body);
    }

    public Reply withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Reply(status, mediaType, more, length, body);
    }

    public void send(HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.setContentType(mediaType);
        if (length != UNKNOWN_LENGTH) {
            response.setContentLengthLong(length);
        }
        headers.forEach(response::setHeader);
        body.writeTo(response.getOutputStream());
    }
}
