package dev.larchdb.jpa.internal.slot;

import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.Site;
import java.lang.reflect.AnnotatedElement;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** An attribute that is set to the present when its entity is inserted, or updated, or both. */
public record StampSlot(Site.Basic site, boolean onInsert, boolean onUpdate) {
    /** Returns null for an attribute that is no such timestamp. */
    public static @Nullable StampSlot of(Site.Basic site) {
        AnnotatedElement member = site.path().attribute().annotations();
        Map<String, @Nullable Object> current = VendorAnnotations.hibernate(member, "CurrentTimestamp");
        String events = current == null ? "" : ObjectUtils.nullSafeToString(current.get("event"));
        boolean always = VendorAnnotations.hibernate(member, "UpdateTimestamp") != null;
        boolean onInsert =
                always || VendorAnnotations.hibernate(member, "CreationTimestamp") != null || events.contains("INSERT");
        boolean onUpdate = always || events.contains("UPDATE");
        if (!onInsert && !onUpdate) {
            return null;
        }
        Present.requireSuits(site, "a timestamp");
        return new StampSlot(site, onInsert, onUpdate);
    }

    public void set(Object entity, Instant now) {
        site.path().set(entity, Present.in(site.mapper().javaType(), now));
    }
}
