package dev.larchdb.jpa.internal;

import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.EntityManagerFactory;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The entities of a persistence unit, which is started when they are first asked for. */
public record ProvidedEntities(Supplier<EntityManagerFactory> factory) implements ForeignEntities {
    @Override
    public EntitySessions sessions() {
        return mappings().sessions();
    }

    @Override
    public Object load(EntitySessions source, Keys keys, EntityModel<?> model, Row row) {
        PersistenceContext context = PersistenceContext.forDetached(mappings(), source);
        try {
            return context.read(keys, session -> session.loader().entity(model, row));
        } finally {
            context.clear();
        }
    }

    @Override
    public boolean isRequired(Class<?> entity, String path) {
        if (!(mappings().of(entity).layout.site(path) instanceof Site.Basic site)) {
            return false;
        }
        JavaAttribute attribute = site.path().attribute();
        return !site.mapper().limits().nullable()
                || attribute.rawType().isPrimitive()
                || Stream.of("NotNull", "NotEmpty", "NotBlank")
                        .anyMatch(name -> VendorAnnotations.constraint(
                                        attribute.annotations(), "jakarta.validation.constraints." + name)
                                != null);
    }

    private EntityMappings mappings() {
        return factory.get().unwrap(LarchEntityManagerFactory.class).mappings();
    }
}
