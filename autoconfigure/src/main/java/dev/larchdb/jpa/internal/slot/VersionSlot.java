package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.layout.Site;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An entity's {@code @Version}: a whole number from zero, or a timestamp. */
public record VersionSlot(Accessor accessor, Site.Basic site) {
    public VersionSlot {
        if (!isNumber(site)) {
            Present.requireSuits(site, "a @Version that is no long, int or short");
        }
    }

    public boolean isNumber() {
        return isNumber(site);
    }

    public @Nullable Object stored(@Nullable Object version) {
        return site.mapper().encode(version, false);
    }

    /** Returns the version that follows one, or the first. */
    public Object after(@Nullable Object version) {
        if (isNumber()) {
            long next = version == null ? 0 : ((Number) version).longValue() + 1;
            Class<?> type = site.mapper().javaType();
            return type == Long.class
                    ? (Object) next
                    : type == Integer.class ? (Object) (int) next : (Object) (short) next;
        }
        Instant now = Instant.now();
        Object next = Present.in(site.mapper().javaType(), now);
        return Objects.equals(stored(next), stored(version))
                ? Present.in(site.mapper().javaType(), now.plusMillis(1))
                : next;
    }

    private static boolean isNumber(Site.Basic site) {
        Class<?> type = site.mapper().javaType();
        return type == Long.class || type == Integer.class || type == Short.class;
    }
}
