package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.Shape;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** An entity class, with its properties sorted by how they are stored. */
public final class EntityModel<T> {
    public final Shape shape;
    public final @Nullable EntityModel<?> parent;

    /** The top of the hierarchy, within which ids are unique. */
    public final EntityModel<?> root;

    public final IdProperty id;
    final int idIndex;
    public final @Nullable VersionProperty version;
    public final boolean concrete;

    /** The same for all classes of a hierarchy. */
    public final int hierarchyHash;

    /** The values other than the id and the version. */
    public final List<ValueProperty> values = new ArrayList<>();

    public final List<LinkProperty> links = new ArrayList<>();

    // The links again, sorted by what loading does with them.
    public final LinkProperty[] toOne;
    public final LinkProperty[] toMany;

    /** The links whose targets must exist before an object of this class is made. */
    public final LinkProperty[] awaited;

    public final List<LargeProperty> largeObjects = new ArrayList<>();

    /** Names that stand for something else, such as the id of a link's target, each with the path of that. */
    public final Map<String, String> aliases;

    /** The indexes that the class itself declares. */
    final List<IndexDescription> indexes;

    /** The known entity classes below this one, at any depth. */
    public final List<EntityModel<?>> subtypes = new CopyOnWriteArrayList<>();

    /** Numbers the models of one mapping context from zero, for arrays that hold something for each. */
    public final int number;

    /** Whether a link saves entities of this hierarchy without owning them. Only the root's counts. */
    volatile boolean savedByCascade;

    private final Class<T> type;
    private final String name;

    EntityModel(int number, Class<T> type, @Nullable EntityModel<?> parent, EntityParts parts) {
        this.number = number;
        this.type = type;
        this.name = parts.name();
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.shape = parts.shape();
        this.aliases = parts.aliases();
        this.indexes = parts.indexes();
        values.addAll(parts.values());
        parts.links().forEach(link -> links.add(new LinkProperty(this, link)));
        parts.largeObjects().forEach(large -> largeObjects.add(new LargeProperty(this, large)));
        this.id = parts.id();
        this.idIndex = id.accessor().index();
        this.concrete = !Modifier.isAbstract(type.getModifiers());
        this.hierarchyHash = parent == null ? name.hashCode() : parent.hierarchyHash;
        this.toOne = linksThat(link -> !link.many);
        this.toMany = linksThat(link -> link.many);
        this.awaited = linksThat(link -> link.eager() && (link.accessor.isCreatorArgument() || type.isRecord()));
        this.version = parts.version();
        if (parent != null && version != null && parent.version == null) {
            throw new MappingException(version.accessor().where() + " is a @Version in a subclass. Move it to "
                    + root.type.getSimpleName() + ", the top of the hierarchy.");
        }
    }

    public Class<T> type() {
        return type;
    }

    /** Returns the name under which the class is stored. */
    public String name() {
        return name;
    }

    /** Returns an entity's id, or null if it has none yet. */
    public @Nullable Object idOf(Object bean) {
        return id.of(bean);
    }

    /** Returns the Java name of the id. */
    public String idName() {
        return id.accessor().name();
    }

    public Object storedId(Object javaId) {
        return id.toStored(javaId);
    }

    public Object javaId(Object storedId) {
        return id.toJava(storedId);
    }

    public @Nullable ValueProperty value(String property) {
        if (isNamed(id.accessor(), property)) {
            return id.property();
        }
        if (version != null && isNamed(version.accessor(), property)) {
            return version.property();
        }
        return values.stream()
                .filter(each -> isNamed(each.accessor(), property))
                .findFirst()
                .orElse(null);
    }

    public @Nullable LinkProperty link(String property) {
        return links.stream()
                .filter(each -> isNamed(each.accessor, property))
                .findFirst()
                .orElse(null);
    }

    /** Tells whether a property is this class's own, rather than its parent entity's. */
    public boolean declares(Accessor accessor) {
        return parent == null || parent.shape.accessors().stream().noneMatch(each -> isNamed(each, accessor.name()));
    }

    public boolean isA(EntityModel<?> other) {
        return this == other || other.type.isAssignableFrom(type);
    }

    /** Tells whether another entity's save may come upon any object of this class, however that was loaded. */
    public boolean isSavedByCascade() {
        return root.savedByCascade;
    }

    /** Names one entity in a message. */
    public String describe(Object storedId) {
        return type.getSimpleName() + " " + javaId(storedId);
    }

    private LinkProperty[] linksThat(Predicate<LinkProperty> test) {
        return links.stream().filter(test).toArray(LinkProperty[]::new);
    }

    private static boolean isNamed(Accessor accessor, String property) {
        return accessor.name().equals(property);
    }
}
