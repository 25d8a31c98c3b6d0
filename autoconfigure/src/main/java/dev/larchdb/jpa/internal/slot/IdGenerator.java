package dev.larchdb.jpa.internal.slot;

import dev.larchdb.engine.eav.internal.write.IdSequences;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.Site;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.TableGenerator;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.NumberUtils;

/**
 * How an id, or one part of it, is generated.
 *
 * @param first the lowest number that a sequence gives
 * @param sequence the name of the sequence if it has one, since entities that name the same one never share an id
 */
public record IdGenerator(
        Site.Basic site, Kind kind, long first, @Nullable String sequence) {
    public enum Kind {
        SEQUENCE,
        /** A sequence whose entities are inserted as they are persisted. */
        IDENTITY,
        RANDOM_UUID,
        ORDERED_UUID
    }

    /** Reads the generator of an attribute. Named ones may be declared at any of some places. */
    public static IdGenerator of(Site.Basic site, List<AnnotatedElement> places) {
        JavaAttribute attribute = site.path().attribute();
        GeneratedValue generated = attribute.find(GeneratedValue.class);
        String style = VendorAnnotations.hibernate(attribute.annotations(), "UuidGenerator", "style");
        if (style != null || generated == null) {
            return checked(
                    site,
                    "AUTO".equals(style) || "RANDOM".equals(style) ? Kind.RANDOM_UUID : Kind.ORDERED_UUID,
                    1,
                    null);
        }
        String name = generated.generator();
        List<AnnotatedElement> near = new ArrayList<>(List.of(attribute.annotations()));
        near.addAll(AttributeScan.lineage(site.path().owner().type()));
        near.addAll(name.isEmpty() ? List.of() : places);
        for (AnnotatedElement place :
                generated.strategy() == GenerationType.IDENTITY ? List.<AnnotatedElement>of() : near) {
            IdGenerator declared = declaredAt(place, name, site);
            if (declared != null) {
                return declared;
            }
        }
        boolean text = site.mapper().javaType() == UUID.class || site.mapper().javaType() == String.class;
        return switch (generated.strategy()) {
            case UUID -> checked(site, Kind.RANDOM_UUID, 1, null);
            case IDENTITY ->
                checked(site, site.mapper().javaType() == UUID.class ? Kind.RANDOM_UUID : Kind.IDENTITY, 1, null);
            case AUTO ->
                checked(site, text ? Kind.RANDOM_UUID : Kind.SEQUENCE, 1, text || name.isEmpty() ? null : name);
            case SEQUENCE, TABLE -> checked(site, Kind.SEQUENCE, 1, name.isEmpty() ? null : name);
        };
    }

    public boolean isNumbered() {
        return kind == Kind.SEQUENCE || kind == Kind.IDENTITY;
    }

    /** Gives an entity its id, and asks for a number if it needs one. */
    public void assign(Object entity, LongSupplier numbers) {
        Class<?> type = site.mapper().javaType();
        Object value = isNumbered()
                ? (Object) numbers.getAsLong()
                : kind == Kind.RANDOM_UUID ? UUID.randomUUID() : IdSequences.timeOrdered();
        if (type == String.class) {
            value = value.toString();
        } else if (value instanceof Long number && type != Long.class) {
            value = NumberUtils.convertNumberToTargetClass(number, type.asSubclass(Number.class));
        }
        site.path().set(entity, value);
    }

    private static @Nullable IdGenerator declaredAt(AnnotatedElement place, String name, Site.Basic site) {
        for (SequenceGenerator each : place.getDeclaredAnnotationsByType(SequenceGenerator.class)) {
            if (each.name().equals(name) || name.isEmpty()) {
                String sequence = each.sequenceName().isEmpty() ? each.name() : each.sequenceName();
                return checked(site, Kind.SEQUENCE, each.initialValue(), sequence.isEmpty() ? null : sequence);
            }
        }
        for (TableGenerator each : place.getDeclaredAnnotationsByType(TableGenerator.class)) {
            if (each.name().equals(name) || name.isEmpty()) {
                String row = each.pkColumnValue();
                return checked(
                        site, Kind.SEQUENCE, each.initialValue() + 1L, row.isEmpty() ? null : each.table() + "." + row);
            }
        }
        if (!name.equals(VendorAnnotations.hibernate(place, "GenericGenerator", "name"))) {
            return null;
        }
        String strategy = VendorAnnotations.hibernate(place, "GenericGenerator", "strategy") + " "
                + VendorAnnotations.hibernate(place, "GenericGenerator", "type");
        if (strategy.matches("(uuid2|org.hibernate.id.UUIDGenerator) .*|.* org.hibernate.id.UUIDGenerator")) {
            return checked(site, Kind.RANDOM_UUID, 1, null);
        } else if (strategy.matches(
                "(native|identity|increment|sequence) interface org.hibernate.generator.Generator")) {
            return checked(
                    site,
                    strategy.startsWith("native") || strategy.startsWith("identity") ? Kind.IDENTITY : Kind.SEQUENCE,
                    1,
                    null);
        }
        throw new MappingException(
                site.path() + " is generated by the @GenericGenerator \"" + name + "\", which is Hibernate's"
                        + " own. Use one of the standard's strategies, or set the id in a @PrePersist method.");
    }

    private static IdGenerator checked(Site.Basic site, Kind kind, long first, @Nullable String sequence) {
        IdGenerator generator = new IdGenerator(site, kind, first, sequence);
        Class<?> type = site.mapper().javaType();
        if (type != String.class
                && !(generator.isNumbered() ? Number.class.isAssignableFrom(type) : type == UUID.class)) {
            throw new MappingException(site.path() + " is a " + type.getSimpleName() + ", but its generator gives "
                    + (generator.isNumbered() ? "numbers" : "UUIDs") + ". Change the type or the strategy.");
        }
        return generator;
    }
}
