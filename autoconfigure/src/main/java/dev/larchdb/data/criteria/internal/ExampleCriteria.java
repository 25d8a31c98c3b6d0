package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.StoredPath;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Where;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.mapping.PersistentPropertyAccessor;
import org.springframework.data.support.ExampleMatcherAccessor;

/**
 * The criteria that an example stands for. Embedded values and to-one links are matched property by property, and a
 * {@code Ref} by its id. Collections, maps, large objects and links back to an object on the way are left out.
 */
final class ExampleCriteria {
    private final QueryMapper mapper;
    private final LarchMappingContext context;
    private final ExampleMatcherAccessor matcher;
    private final List<Criteria> conditions = new ArrayList<>();
    private final Set<Object> onTheWay = Collections.newSetFromMap(new IdentityHashMap<>());

    private ExampleCriteria(QueryMapper mapper, ExampleMatcher matcher) {
        this.mapper = mapper;
        this.context = mapper.context();
        this.matcher = new ExampleMatcherAccessor(matcher);
    }

    static Criteria of(QueryMapper mapper, Example<?> example) {
        ExampleCriteria walk = new ExampleCriteria(mapper, example.getMatcher());
        walk.addProperties("", example.getProbeType(), example.getProbe());
        return example.getMatcher().isAllMatching() || walk.conditions.isEmpty()
                ? new Criteria.And(walk.conditions)
                : new Criteria.Or(walk.conditions);
    }

    private void addProperties(String start, Class<?> type, Object probe) {
        if (!onTheWay.add(probe)) {
            return;
        }
        LarchPersistentEntity<?> entity = context.getRequiredPersistentEntity(type);
        PersistentPropertyAccessor<Object> values = entity.getPropertyAccessor(probe);
        for (LarchPersistentProperty property : entity) {
            String path = start + property.getName();
            boolean single = !property.isCollectionLike() && !property.isMap();
            if (single && !LargeProperty.isLarge(property.getType()) && !matcher.isIgnoredPath(path)) {
                Optional<Object> value = Optional.ofNullable(values.getProperty(property));
                add(path, matcher.getValueTransformerForPath(path).apply(value).orElse(null));
            }
        }
        onTheWay.remove(probe);
    }

    private void add(String name, @Nullable Object value) {
        Where where = Criteria.where(name);
        if (value == null) {
            if (matcher.getNullHandler() == ExampleMatcher.NullHandler.INCLUDE) {
                conditions.add(where.isNull());
            }
            return;
        }
        StoredPath path = mapper.path(name);
        if (value instanceof String text && path.type() == String.class) {
            conditions.add(onText(matcher.isIgnoreCaseForPath(name) ? where.ignoringCase() : where, name, text));
        } else if (path.link() ? !(value instanceof Ref) : path.hasProperties()) {
            addProperties(name + ".", path.type(), value);
        } else {
            conditions.add(where.is(value));
        }
    }

    private Criteria onText(Where where, String path, String text) {
        return switch (matcher.getStringMatcherForPath(path)) {
            case DEFAULT, EXACT -> where.is(text);
            case STARTING -> where.startingWith(text);
            case ENDING -> where.endingWith(text);
            case CONTAINING -> where.containing(text);
            case REGEX -> where.matching(text);
        };
    }
}
