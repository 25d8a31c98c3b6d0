package dev.larchdb.autoconfigure.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of the page, which lie beside this class. */
final class Assets {

    private static final Pattern NAME = Pattern.compile("/([a-z]+\\.(js|css|svg))");
    private static final Map<String, String> MEDIA_TYPES =
            Map.of("js", "text/javascript;charset=UTF-8", "css", "text/css;charset=UTF-8", "svg", "image/svg+xml");

    private Assets() {}

    static Reply find(String path, HttpServletRequest request) throws IOException {
        if (!request.getMethod().equals("GET") && !request.getMethod().equals("HEAD")) {
            throw Refusal.wrongMethod("GET");
        }
        if (path.isEmpty() || path.equals("/")) {
            // Relative addresses work behind any proxy, but without a final slash they start one level too high.
            String own = request.getServletPath();
            String base = path.isEmpty() ? own.substring(own.lastIndexOf('/') + 1) + "/" : "";
            return Reply.bytes(
                    "text/html;charset=UTF-8",
                    new String(read("index.html"), UTF_8)
                            .replace("{base}", base)
                            .getBytes(UTF_8));
        }
        Matcher name = NAME.matcher(path);
        if (!name.matches()) {
            throw missing();
        }
        return Reply.bytes(MEDIA_TYPES.getOrDefault(name.group(2), ""), read(name.group(1)));
    }

    private static byte[] read(String name) throws IOException {
        try (InputStream in = Assets.class.getResourceAsStream(name)) {
            if (in == null) {
                throw missing();
            }
            return in.readAllBytes();
        }
    }

    private static Refusal missing() {
        return Refusal.notFound("The console has no such file.");
    }
}
