package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Space;
import java.util.List;
import java.util.stream.Collectors;

/** An index of one {@link Catalog}. An entry is {@code INDEX, number, columns, id}, and every entity has at least one. */
public final class StoredIndex {
    /** Raised whenever the bytes of entries change. */
    private static final int ENCODING_VERSION = 1;

    private static final int MAX_COLUMN_BYTES = 256;
    private static final int MAX_BYTES_OF_ALL_COLUMNS = 1088;
    private static final int HASH_ALLOWANCE = 16;

    private final StoredType owner;
    private final EntityDraft.IndexState state;
    private final List<IndexColumn> columns;
    private final byte[] prefix;
    private final String encoding;
    private final boolean current;
    private final boolean multiValued;

    StoredIndex(StoredType owner, EntityDraft.IndexState state) {
        this.owner = owner;
        this.state = state;
        List<IndexDefinition.Column> declared = state.definition().columns();
        int limit = Math.min(MAX_COLUMN_BYTES, MAX_BYTES_OF_ALL_COLUMNS / declared.size() - HASH_ALLOWANCE);
        this.columns =
                declared.stream().map(column -> column(owner, column, limit)).toList();
        this.prefix = prefix(Space.INDEX, state.number());
        this.encoding = columns.stream()
                .map(IndexColumn::encoding)
                .collect(Collectors.joining(",", ENCODING_VERSION + ":", ""));
        this.current = encoding.equals(state.encoding());
        this.multiValued = columns.stream().anyMatch(IndexColumn::multiValued);
    }

    public IndexDefinition definition() {
        return state.definition();
    }

    /** Resolves the path of an index's column, which stays within the entity's row. */
    public static ValuePath resolve(StoredType type, String path) {
        String first = DottedPath.first(path, name -> type.find(name) != null, type.idName()::equals);
        String rest = DottedPath.after(first, path);
        StoredAttribute attribute = first.equals(type.idName()) ? null : type.attribute(first);
        if (attribute != null && (!attribute.inRow() || (attribute.link() != null && rest != null))) {
            throw new SchemaException(type + "." + path
                    + " is not among the entity's own values. Name a value, a field of one, or a to-one link.");
        }
        ValuePath reached = attribute == null ? type.idPath() : type.path(attribute);
        while (rest != null) {
            String field = DottedPath.shortest(rest, reached::hasField);
            if (!reached.hasField(field)) {
                throw new SchemaException(type + "." + path + " leads nowhere: there is no field " + field + " in "
                        + reached.name() + ".");
            }
            reached = reached.part(field);
            rest = DottedPath.after(field, rest);
        }
        return reached;
    }

    /** Returns the type that declares the index. It covers that type and its subtypes. */
    public StoredType owner() {
        return owner;
    }

    /** Tells whether the index is complete, and encoded as this program would encode it. */
    public boolean usable() {
        return state.built() && current;
    }

    public boolean unique() {
        return definition().unique();
    }

    public boolean multiValued() {
        return multiValued;
    }

    public byte[] prefix() {
        return prefix;
    }

    public List<IndexColumn> columns() {
        return columns;
    }

    /** Returns where the id starts in an entry. */
    public int idOffset(byte[] key, int length) {
        int at = prefix.length;
        for (int i = 0; i < columns.size(); i++) {
            at = columns.get(i).end(key, at, length);
        }
        return at;
    }

    @Override
    public String toString() {
        return definition() + " of " + owner;
    }

    public static byte[] prefix(Space space, int number) {
        return space.key().longValue(number).toBytes();
    }

    public int number() {
        return state.number();
    }

    /** Returns the encoding that this program gives the index. */
    public String encoding() {
        return encoding;
    }

    public boolean current() {
        return current;
    }

    public String paths() {
        return columns.stream().map(IndexColumn::path).collect(Collectors.joining(", "));
    }

    private static IndexColumn column(StoredType owner, IndexDefinition.Column definition, int limit) {
        ValuePath path = resolve(owner, definition.path());
        StoredAttribute attribute = owner.inSlot(path.slot());
        boolean wholeId = path.moves().isEmpty() && (attribute == null || attribute.link() != null);
        if (!wholeId && (path.type() instanceof ValueType.Embedded || path.type() instanceof ValueType.MapOf)) {
            throw new SchemaException(owner + "." + definition.path()
                    + " is a map or an embedded value, which cannot be indexed. Index a field of an embedded value.");
        }
        return new IndexColumn(path, definition, limit);
    }
}
