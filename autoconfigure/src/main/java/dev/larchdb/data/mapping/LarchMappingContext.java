package dev.larchdb.data.mapping;

import dev.larchdb.data.mapping.internal.jars.EngineJar;
import java.util.List;
import org.springframework.data.convert.CustomConversions;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.context.AbstractMappingContext;
import org.springframework.data.mapping.model.Property;
import org.springframework.data.mapping.model.SimpleTypeHolder;

/** Describes entities, and the values embedded in them, to Spring Data. */
public class LarchMappingContext extends AbstractMappingContext<LarchPersistentEntity<?>, LarchPersistentProperty> {
    private final CustomConversions conversions;

    public LarchMappingContext() {
        this(new LarchCustomConversions(List.of()));
    }

    public LarchMappingContext(CustomConversions conversions) {
        EngineJar.requireSameVersion();
        this.conversions = conversions;
        setSimpleTypeHolder(LarchCustomConversions.withLibraryTypes(conversions.getSimpleTypeHolder()));
    }

    public CustomConversions getConversions() {
        return conversions;
    }

    @Override
    protected boolean shouldCreatePersistentEntityFor(TypeInformation<?> type) {
        return type.getType() != Ref.class
                && !LarchPersistentProperty.isPlatformType(type.getType())
                && super.shouldCreatePersistentEntityFor(type);
    }

    @Override
    protected <T> LarchPersistentEntity<?> createPersistentEntity(TypeInformation<T> type) {
        return new LarchPersistentEntity<>(type);
    }

    @Override
    protected LarchPersistentProperty createPersistentProperty(
            Property property, LarchPersistentEntity<?> owner, SimpleTypeHolder simpleTypes) {
        return new LarchPersistentProperty(property, owner, simpleTypes);
    }
}
