package dev.larchdb.engine.eav.internal.value;

import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows values in messages, shortened so that neither a long one nor one that contains itself does harm. */
public final class Display {
    private static final int LIMIT = 200;

    private Display() {}

    public static String value(@Nullable Object value) {
        StringBuilder text = new StringBuilder();
        append(text, value);
        return text.length() > LIMIT ? text.substring(0, LIMIT) + "..." : text.toString();
    }

    private static void append(StringBuilder text, @Nullable Object value) {
        if (value instanceof String string) {
            String start = string.substring(0, Math.min(string.length(), LIMIT));
            text.append('"')
                    .append(start.replace("\n", "\\n").replace("\r", "\\r"))
                    .append('"');
        } else if (value instanceof byte[] bytes) {
            text.append("0x").append(HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, LIMIT)));
        } else if (value instanceof Collection<?> elements) {
            appendAll(text, '[', elements, ']', element -> append(text, element));
        } else if (value instanceof Map<?, ?> map) {
            appendAll(text, '{', map.entrySet(), '}', entry -> {
                append(text, entry.getKey());
                append(text.append(": "), entry.getValue());
            });
        } else {
            text.append(value);
        }
    }

    private static <T> void appendAll(
            StringBuilder text, char open, Collection<T> parts, char close, Consumer<T> each) {
        text.append(open);
        String separator = "";
        for (T part : parts) {
            if (text.length() > LIMIT) {
                return;
            }
            text.append(separator);
            each.accept(part);
            separator = ", ";
        }
        text.append(close);
    }
}
