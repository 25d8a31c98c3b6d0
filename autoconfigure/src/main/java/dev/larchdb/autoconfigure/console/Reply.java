package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.json.internal.Json;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** An answer that has not been sent yet. */
record Reply(int status, String mediaType, Map<String, String> headers, long length, Body body) {
    static final long UNKNOWN_LENGTH = -1;

    interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    static Reply json(JsonNode json) {
        return json("application/json", json);
    }

    static Reply json(String mediaType, JsonNode json) {
        return bytes(mediaType, Json.line(json).getBytes(UTF_8));
    }

    static Reply bytes(String mediaType, byte[] bytes) {
        return new Reply(200, mediaType, Map.of(), bytes.length, out -> out.write(bytes));
    }

    Reply withStatus(int other) {
        return new Reply(other, mediaType, headers, length, body);
    }

    Reply withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Reply(status, mediaType, more, length, body);
    }

    void send(HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.setContentType(mediaType);
        if (length != UNKNOWN_LENGTH) {
            response.setContentLengthLong(length);
        }
        headers.forEach(response::setHeader);
        body.writeTo(response.getOutputStream());
    }
}
