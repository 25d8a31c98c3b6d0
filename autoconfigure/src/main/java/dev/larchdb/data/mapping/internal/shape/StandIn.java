package dev.larchdb.data.mapping.internal.shape;

import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.objenesis.SpringObjenesis;

/** Gives a constructor something other than null for a link, where it cannot or must not have the real target. */
final class StandIn {
    private static final SpringObjenesis BLANKS = new SpringObjenesis();

    private StandIn() {}

    /** Returns null if no concrete class of the target is known. */
    static @Nullable Object forLink(LarchPersistentProperty link) {
        if (link.isToMany()) {
            return link.getType() == List.class ? new ArrayList<>() : new HashSet<>();
        }
        return link.isRef() ? Ref.of(link.getTargetType(), 0L) : blank(link.getTargetType());
    }

    private static @Nullable Object blank(Class<?> type) {
        if (!Modifier.isAbstract(type.getModifiers())) {
            return BLANKS.newInstance(type);
        }
        return Arrays.stream(type.isSealed() ? type.getPermittedSubclasses() : new Class<?>[0])
                .map(StandIn::blank)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
