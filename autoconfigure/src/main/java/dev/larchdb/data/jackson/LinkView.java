package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/**
 * A link as one field, accessor or parameter declares it. That need not be the field's type: a getter may give an
 * {@code Optional}, a list for a set, or the entity behind a {@link Ref}.
 *
 * @param target the type of one target, which is an entity's class, a supertype of that, or {@code Ref}
 * @param depth how many containers lie around a target
 */
record LinkView(LarchPersistentProperty link, Class<?> target, int depth) {
    /** Ends the search in a type such as {@code Path}, which contains itself. */
    private static final int MAX_DEPTH = 4;

    /** Returns null for a type that holds no targets, such as that of {@code int getTracks()}. */
    static @Nullable LinkView of(LarchPersistentProperty link, JavaType declared) {
        JavaType type = declared;
        for (int depth = 0; type != null && depth <= MAX_DEPTH; depth++) {
            Class<?> raw = type.getRawClass();
            if (raw == Ref.class || link.getTargetType().isAssignableFrom(raw)) {
                return new LinkView(link, raw, depth);
            }
            type = elementOf(type);
            if (type == null && raw.isAssignableFrom(link.getTargetType())) {
                return new LinkView(link, raw, depth);
            }
        }
        return null;
    }

    boolean holdsRefs() {
        return target == Ref.class || (target == Object.class && link.isRef());
    }

    /** Tells whether Jackson does the right thing unaided, which is to nest the targets. */
    boolean nestsPlainly() {
        return link.isOwned() && !holdsRefs();
    }

    private static @Nullable JavaType elementOf(JavaType container) {
        if (container.getContentType() != null) {
            return container.getContentType();
        }
        for (Class<?> sequence : List.of(Iterable.class, Iterator.class, Stream.class)) {
            if (container.isTypeOrSubTypeOf(sequence)) {
                return container.findSuperType(sequence).containedTypeOrUnknown(0);
            }
        }
        return null;
    }
}
