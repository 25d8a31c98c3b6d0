package dev.larchdb.engine.global;

import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** M's collation, from the order of components: every number is a decimal, and decimals come before strings. */
final class Subscripts {
    private Subscripts() {}

    static KeyWriter write(KeyWriter key, @Nullable Object subscript) {
        if (subscript instanceof Number number) {
            return key.decimal(CanonicalNumbers.exact(number));
        }
        if (subscript instanceof String text && !text.isEmpty()) {
            BigDecimal number = CanonicalNumbers.parse(text);
            return number == null ? key.string(text) : key.decimal(number);
        }
        String given = subscript == null
                ? "null"
                : subscript instanceof String
                        ? "the empty string"
                        : "a " + subscript.getClass().getName();
        throw new IllegalArgumentException(
                "A subscript cannot be " + given + ". Use a number, or a string that is not empty.");
    }

    static Object read(KeyReader key) {
        return key.type() == ComponentType.STRING ? key.string() : CanonicalNumbers.narrow(key.decimal());
    }
}
