package dev.larchdb.data.template.internal;

import dev.larchdb.data.mapping.internal.Entities;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;

/** Gives what a template is built on. */
public final class Templates {
    private static final MethodHandle ENTITIES = Door.toGetter(LarchTemplate.class, "entities", Entities.class);

    private Templates() {}

    public static Entities entitiesOf(LarchTemplate template) {
        return Door.open(() -> (Entities) ENTITIES.invokeExact(template));
    }
}
