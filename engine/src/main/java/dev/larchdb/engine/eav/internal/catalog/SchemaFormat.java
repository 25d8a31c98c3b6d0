package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The stored schema: components in the chunks of {@link Space#SCHEMA}. Brackets stand for a count and then that many.
 *
 * <pre>
 * schema  version, next number, [entity]
 * entity  number, name, parent, id name, id type, version, next slot, [name, slot, type], [index]
 * index   number, [path, ignore case], unique, encoding, built
 * type    a scalar's name | "enum", [name] | "list", type | "set", type | "map", type, type | "embedded", [name, type]
 *         | "enclosing", level | "large", kind | "link", target, cardinality, inverse, exclusive, owned, required
 *         | "foreign key", rule, the type of a link | "deletes targets", the type of a link
 *         | "mirror", name, the type of a link
 * </pre>
 *
 * <p>The version is 2 while a link has {@link LinkRules}, so that a Larch that would not keep them refuses the schema.
 */
public final class SchemaFormat {
    private static final int PLAIN = 1;
    private static final int WITH_LINK_RULES = 2;
    private static final Chunks STORED = new Chunks(Space.SCHEMA.key().toBytes());

    private SchemaFormat() {}

    public static SchemaDraft read(Keys keys) {
        SchemaDraft draft = new SchemaDraft();
        byte[] bytes = STORED.read(keys);
        if (bytes != null) {
            KeyReader in = new KeyReader(bytes);
            long version = in.longValue();
            if (version != PLAIN && version != WITH_LINK_RULES) {
                throw new UnsupportedFormatException("The schema of this database has format " + version
                        + ", and this Larch reads formats up to " + WITH_LINK_RULES + ". Use a newer Larch.");
            }
            draft.nextNumber = (int) in.longValue();
            draft.entities().addAll(readAll(in, () -> readEntity(in)));
        }
        return draft;
    }

    public static void write(KeyEditor editor, SchemaDraft draft) {
        STORED.replace(editor, encode(draft));
    }

    public static byte[] encode(SchemaDraft draft) {
        boolean linkRules = draft.entities().stream()
                .flatMap(entity -> entity.attributes.values().stream())
                .anyMatch(slot -> slot.type() instanceof Link link
                        && !SchemaParts.rules(link).equals(LinkRules.NONE));
        KeyWriter out =
                new KeyWriter().longValue(linkRules ? WITH_LINK_RULES : PLAIN).longValue(draft.nextNumber);
        writeAll(out, draft.entities(), entity -> writeEntity(out, entity));
        return out.toBytes();
    }

    private static void writeEntity(KeyWriter out, EntityDraft entity) {
        out.longValue(entity.number).string(entity.name).value(entity.parent).string(entity.idName);
        writeType(out, entity.idType);
        out.value(entity.version).longValue(entity.nextSlot);
        writeAll(out, entity.definition().attributes().entrySet(), attribute -> {
            out.string(attribute.getKey())
                    .longValue(entity.slot(attribute.getKey()).number());
            writeType(out, attribute.getValue());
        });
        writeAll(out, entity.indexes, index -> {
            out.longValue(index.number());
            writeAll(
                    out,
                    index.definition().columns(),
                    column -> out.string(column.path()).bool(column.ignoreCase()));
            out.bool(index.definition().unique()).string(index.encoding()).bool(index.built());
        });
    }

    private static EntityDraft readEntity(KeyReader in) {
        EntityDraft entity =
                new EntityDraft((int) in.longValue(), in.string(), (String) in.value(), in.string(), readValueType(in));
        entity.version = (String) in.value();
        entity.nextSlot = (int) in.longValue();
        entity.attributes.putAll(readNamed(in, () -> new EntityDraft.Slot((int) in.longValue(), readType(in))));
        entity.indexes.addAll(readAll(in, () -> {
            int number = (int) in.longValue();
            List<IndexDefinition.Column> columns = readAll(in, () -> SchemaParts.column(in.string(), in.bool()));
            return new EntityDraft.IndexState(number, SchemaParts.index(columns, in.bool()), in.string(), in.bool());
        }));
        return entity;
    }

    private static void writeType(KeyWriter out, AttributeType type) {
        if (type instanceof ValueType.Scalar scalar) {
            out.string(scalar.name());
        } else if (type instanceof ValueType.EnumOf constants) {
            writeAll(out.string("enum"), constants.constants(), out::string);
        } else if (type instanceof ValueType.ListOf list) {
            writeType(out.string("list"), list.element());
        } else if (type instanceof ValueType.SetOf set) {
            writeType(out.string("set"), set.element());
        } else if (type instanceof ValueType.MapOf map) {
            writeType(out.string("map"), map.key());
            writeType(out, map.value());
        } else if (type instanceof ValueType.Embedded embedded) {
            writeAll(
                    out.string("embedded"),
                    embedded.fields().entrySet(),
                    field -> writeType(out.string(field.getKey()), field.getValue()));
        } else if (type instanceof ValueType.Enclosing enclosing) {
            out.string("enclosing").longValue(enclosing.level());
        } else if (type instanceof LargeObject kind) {
            out.string("large").string(kind.name());
        } else if (type instanceof Link link) {
            writeRules(out, SchemaParts.rules(link));
            out.string("link")
                    .string(link.target())
                    .string(link.cardinality().name())
                    .value(link.inverse());
            out.bool(link.exclusive()).bool(link.owned()).bool(link.required());
        }
    }

    private static void writeRules(KeyWriter out, LinkRules rules) {
        if (rules.onDelete() != DeleteRule.UNLINK) {
            out.string("foreign key").string(rules.onDelete().name());
        }
        if (rules.deletesTargets()) {
            out.string("deletes targets");
        }
        if (rules.mirrors() != null) {
            out.string("mirror").string(rules.mirrors());
        }
    }

    private static AttributeType readType(KeyReader in) {
        String kind = in.string();
        return switch (kind) {
            case "enum" -> new ValueType.EnumOf(readAll(in, in::string));
            case "list" -> new ValueType.ListOf(readValueType(in));
            case "set" -> new ValueType.SetOf(readValueType(in));
            case "map" -> new ValueType.MapOf(readValueType(in), readValueType(in));
            case "embedded" -> new ValueType.Embedded(readNamed(in, () -> readValueType(in)));
            case "enclosing" -> new ValueType.Enclosing((int) in.longValue());
            case "large" -> LargeObject.valueOf(in.string());
            case "foreign key" -> {
                DeleteRule rule = DeleteRule.valueOf(in.string());
                yield SchemaParts.onDelete((Link) readType(in), rule);
            }
            case "deletes targets" -> {
                Link link = (Link) readType(in);
                yield SchemaParts.with(link, SchemaParts.rules(link).deletingTargets());
            }
            case "mirror" -> {
                String name = in.string();
                Link link = (Link) readType(in);
                yield SchemaParts.with(link, SchemaParts.rules(link).mirroring(name));
            }
            case "link" ->
                SchemaParts.link(
                        in.string(),
                        Link.Cardinality.valueOf(in.string()),
                        (String) in.value(),
                        in.bool(),
                        in.bool(),
                        in.bool());
            default -> ValueType.Scalar.valueOf(kind);
        };
    }

    private static ValueType readValueType(KeyReader in) {
        return (ValueType) readType(in);
    }

    private static <T> void writeAll(KeyWriter out, Collection<T> parts, Consumer<T> writer) {
        out.longValue(parts.size());
        parts.forEach(writer);
    }

    private static <T> List<T> readAll(KeyReader in, Supplier<T> reader) {
        List<T> parts = new ArrayList<>();
        for (long n = in.longValue(); n > 0; n--) {
            parts.add(reader.get());
        }
        return parts;
    }

    private static <T> Map<String, T> readNamed(KeyReader in, Supplier<T> reader) {
        Map<String, T> parts = new LinkedHashMap<>();
        for (long n = in.longValue(); n > 0; n--) {
            parts.put(in.string(), reader.get());
        }
        return parts;
    }
}
