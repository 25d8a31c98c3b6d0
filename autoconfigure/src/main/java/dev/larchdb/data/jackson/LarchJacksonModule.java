package dev.larchdb.data.jackson;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.template.LarchTemplate;
import java.util.function.Supplier;
import org.springframework.data.mapping.model.EntityInstantiators;
import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;

/**
 * Writes and reads an owned link as a nested object, and every other link or inverse as an id, so linked entities
 * never recurse. Writing loads nothing that is not owned. Reading loads the entity that an id names, unless the
 * property is a {@code Ref}.
 *
 * <p>An entity with no getters and no public fields is written and read through its fields that are not private.
 */
public final class LarchJacksonModule extends JacksonModule {
    private final EntityMembers members;

    public LarchJacksonModule(LarchTemplate template) {
        this(() -> template);
    }

    /** Takes a template that is looked up when first needed, so that its converters may depend on the mapper. */
    public LarchJacksonModule(Supplier<LarchTemplate> template) {
        this(new EntityMembers(() -> new LinkTargets.Stored(template.get())));
    }

    private LarchJacksonModule(EntityMembers members) {
        this.members = members;
    }

    /** Returns a module that reads an id as an object with that id and nothing else, as for a client or a test. */
    public static LarchJacksonModule withoutDatabase(LarchMappingContext mapping) {
        return new LarchJacksonModule(
                new EntityMembers(() -> new LinkTargets.Blank(mapping, new EntityInstantiators())));
    }

    @Override
    public String getModuleName() {
        return "Larch";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.appendAnnotationIntrospector(new EntityIntrospector(members));
        context.addSerializerModifier(new LinkWriters(members));
        context.addDeserializerModifier(new ManagedReferences(members));
    }
}
