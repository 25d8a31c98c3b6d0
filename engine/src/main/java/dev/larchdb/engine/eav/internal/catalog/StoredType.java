package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An entity type of one {@link Catalog}, with all that it inherits. */
public final class StoredType {
    /** Two ids, or an id and a chunk, must fit in one key. */
    public static final int MAX_ID_BYTES = 900;

    /** The slot that holds the number of an entity's own type. Attributes come after it. */
    public static final int TYPE_SLOT = 0;

    private static final Set<Scalar> VERSION_TYPES = Set.of(Scalar.SHORT, Scalar.INT, Scalar.LONG);

    private final Catalog catalog;
    private final EntityDefinition definition;
    private final int number;
    private final @Nullable StoredType parent;
    private final StoredType root;
    private final Codec idCodec;
    private final byte[] extentPrefix;
    private final byte[] rowPrefix;
    private final byte[] sequence;
    /** The attributes of the whole hierarchy, shared by its types. */
    private final @Nullable StoredAttribute[] bySlot;

    private final @Nullable Codec[] codecs;
    private final Map<String, StoredAttribute> byName = new LinkedHashMap<>();
    private List<StoredAttribute> attributes = List.of();
    private List<StoredLink> links = List.of();
    private List<StoredLink> incoming = List.of();
    private List<StoredIndex> indexes = List.of();
    private @Nullable StoredAttribute version;
    private boolean hasLargeObjects;

    StoredType(Catalog catalog, EntityDraft draft, @Nullable StoredType parent) {
        this.catalog = catalog;
        this.definition = draft.definition();
        this.number = draft.number;
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.idCodec = parent == null ? codec(draft.idName, draft.idType) : parent.idCodec;
        this.bySlot = parent == null ? new StoredAttribute[draft.nextSlot] : parent.bySlot;
        this.codecs = parent == null ? new Codec[draft.nextSlot] : parent.codecs;
        this.extentPrefix = Space.EXTENT.key().longValue(number).toBytes();
        this.rowPrefix = rootKey(Space.ROW).toBytes();
        this.sequence =
                Space.SEQUENCE.key().raw(Space.ROW.tag()).longValue(root.number).toBytes();
    }

    void resolveAttributes(EntityDraft draft) {
        if (parent != null) {
            byName.putAll(parent.byName);
            version = parent.version;
        }
        draft.attributes.forEach((name, slot) -> {
            if (name.equals(idName()) || byName.containsKey(name)) {
                throw new SchemaException(
                        this + "." + name + " is already its id or an inherited attribute. Choose another name.");
            }
            StoredAttribute attribute = new StoredAttribute(this, name, slot.number(), slot.type());
            byName.put(name, attribute);
            bySlot[slot.number()] = attribute;
            codecs[slot.number()] = attribute.codec();
        });
        attributes = List.copyOf(byName.values());
        links = attributes.stream()
                .filter(attribute -> attribute.link() != null)
                .map(StoredAttribute::asLink)
                .toList();
        hasLargeObjects = attributes.stream().anyMatch(attribute -> attribute.type() instanceof LargeObject);
        if (draft.version != null) {
            version = attribute(draft.version);
            if (!(version.type() instanceof Scalar scalar && VERSION_TYPES.contains(scalar))) {
                throw new SchemaException(version + " is a version, so it must be a short, an int or a long.");
            }
        }
    }

    void resolveIndexes(EntityDraft draft) {
        List<StoredIndex> all = new ArrayList<>(parent == null ? List.of() : parent.indexes);
        draft.indexes.forEach(index -> all.add(new StoredIndex(this, index)));
        indexes = List.copyOf(all);
    }

    void resolveIncoming() {
        incoming = catalog.entities().stream()
                .flatMap(entity -> entity.ownLinks().stream())
                .filter(link -> isA(link.target()))
                .toList();
    }

    public Catalog catalog() {
        return catalog;
    }

    public String name() {
        return definition.name();
    }

    public int number() {
        return number;
    }

    public EntityDefinition definition() {
        return definition;
    }

    public @Nullable StoredType parent() {
        return parent;
    }

    public StoredType root() {
        return root;
    }

    public boolean isA(StoredType other) {
        return number == other.number || (parent != null && parent.isA(other));
    }

    public String idName() {
        return root.definition.idName();
    }

    public ValueType idType() {
        return idCodec.type();
    }

    public Codec idCodec() {
        return idCodec;
    }

    public @Nullable StoredAttribute version() {
        return version;
    }

    public List<StoredAttribute> attributes() {
        return attributes;
    }

    public @Nullable StoredAttribute find(String name) {
        return byName.get(name);
    }

    public StoredAttribute attribute(String name) {
        StoredAttribute attribute = byName.get(name);
        if (attribute == null) {
            throw EntityDraft.noSuchAttribute(name(), name, Collections.unmodifiableSet(byName.keySet()));
        }
        return attribute;
    }

    /** Returns the path of the id, which counts as one value whatever its parts. */
    public ValuePath idPath() {
        return ValuePath.ofId(name(), idName(), idCodec);
    }

    /** Returns the path of a value, or of the id that a to-one link holds. */
    public ValuePath path(StoredAttribute attribute) {
        if (attribute.type() instanceof LargeObject) {
            throw new IllegalArgumentException(
                    this + "." + attribute.name() + " is a large object, which a query cannot look into.");
        }
        ValuePath path = ValuePath.ofSlot(name(), attribute.name(), attribute.slot(), attribute.codec());
        return attribute.link() != null ? path : path.elements();
    }

    /** Returns the links that start at this type. */
    public List<StoredLink> links() {
        return links;
    }

    /** Returns the links that lead to this type or one of its ancestors. */
    public List<StoredLink> incoming() {
        return incoming;
    }

    public List<StoredIndex> indexes() {
        return indexes;
    }

    /** Returns the size of a row. No two attributes of a hierarchy share a slot. */
    public int slots() {
        return bySlot.length;
    }

    public byte[] extentPrefix() {
        return extentPrefix;
    }

    public byte[] rowPrefix() {
        return rowPrefix;
    }

    /** Encodes an id. One that is too long to be stored is encoded as well, and is then simply not found. */
    public byte[] encodeId(Object id) {
        KeyWriter out = new KeyWriter();
        writeId(out, id);
        return out.toBytes();
    }

    public void writeId(KeyWriter out, Object id) {
        try {
            idCodec.write(out, id);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Bad id for " + this + "." + idName() + ": " + e.getMessage() + ".", e);
        }
    }

    @Override
    public String toString() {
        return name();
    }

    /** Names one entity in a message. */
    public String describe(byte[] id) {
        return this + " " + Display.value(idCodec.decode(id));
    }

    /** Copies the id at which a reader of this key stands, and moves the reader past it. */
    public byte[] readId(KeyReader in, byte[] key) {
        int start = in.position();
        idCodec.read(in);
        return Arrays.copyOfRange(key, start, in.position());
    }

    public List<StoredLink> ownLinks() {
        return links.stream().filter(link -> link.owner() == this).toList();
    }

    public List<StoredIndex> ownIndexes() {
        return indexes.stream().filter(index -> index.owner() == this).toList();
    }

    public boolean hasLargeObjects() {
        return hasLargeObjects;
    }

    public @Nullable StoredAttribute inSlot(long slot) {
        return slot >= 0 && slot < bySlot.length ? bySlot[(int) slot] : null;
    }

    /** Returns the codec of each slot that is in use. The array must not be changed. */
    public @Nullable Codec[] codecs() {
        return codecs;
    }

    /** Returns the prefix of an entity's values, which is also the name of its lock. */
    public byte[] rowPrefix(Object id) {
        return Ranges.join(rowPrefix, encodeId(id));
    }

    public byte[] extentKey(byte[] id) {
        return Ranges.join(extentPrefix, id);
    }

    public byte[] sequence() {
        return sequence;
    }

    public KeyWriter rootKey(Space space) {
        return space.key().longValue(root.number);
    }

    Codec codec(String attribute, ValueType type) {
        try {
            return Codec.of(type);
        } catch (IllegalArgumentException e) {
            throw new SchemaException(
                    "The type of " + this + "." + attribute + " cannot work: " + e.getMessage() + ".");
        }
    }
}
