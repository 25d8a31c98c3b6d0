package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** How input spells scalars and names. */
public interface Spelling {
    /** Takes only what {@link ValueJson} writes. */
    Spelling EXACT = new Spelling() {
        @Override
        public Object parse(Scalar type, String text) {
            return ScalarText.parse(type, text);
        }

        @Override
        public @Nullable String match(String given, Collection<String> names) {
            return names.contains(given) ? given : null;
        }
    };

    /** Returns the value that a string stands for, or throws {@link BadValueException}. */
    Object parse(Scalar type, String text);

    /** Returns the name of an embedded field or a constant that is meant, or null. */
    @Nullable
    String match(String given, Collection<String> names);

    /** Returns the id or the attribute that is meant by a name which is not exactly that of any, or null. */
    default @Nullable String attribute(StoredType type, String given) {
        return null;
    }

    /** Tells whether a JSON number or boolean of the wrong type is given to {@link #parse}, and not refused. */
    default boolean takesLiteralsAsText() {
        return false;
    }
}
