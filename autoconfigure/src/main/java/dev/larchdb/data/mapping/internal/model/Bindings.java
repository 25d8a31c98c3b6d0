package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds classes to the stored schemas of the present or of the past, and keeps the latest binding of each. */
public final class Bindings {
    private final @Nullable Supplier<Catalog> present;

    /** By the models' numbers. Bindings are immutable and made again on a miss, so threads may race. */
    private volatile @Nullable Binding[] latest = new Binding[0];

    private Bindings(@Nullable Supplier<Catalog> present) {
        this.present = present;
    }

    public static Bindings ofPresent() {
        return new Bindings(null);
    }

    /** The supplier gives today's schema, from which renames are followed back. */
    public static Bindings ofPast(Supplier<Catalog> present) {
        return new Bindings(present);
    }

    public Binding of(EntityModel<?> model, Catalog catalog) {
        @Nullable Binding[] known = latest;
        Binding binding = model.number < known.length ? known[model.number] : null;
        return binding != null && binding.catalog == catalog ? binding : bind(model, catalog);
    }

    /** Returns what the properties of a class mean in a schema, or null if that is from before the class was stored. */
    public @Nullable PathResolver resolver(EntityModel<?> model, Catalog catalog) {
        boolean past = present != null;
        StoredType stored = past ? of(model, catalog).stored : catalog.entity(model.name());
        return stored == null ? null : new PropertyNames(stored, model, each -> of(each, catalog), past);
    }

    private Binding bind(EntityModel<?> model, Catalog catalog) {
        Binding binding = new Binding(model, catalog, present == null ? catalog : present.get());
        @Nullable Binding[] known = latest;
        if (model.number >= known.length) {
            known = Arrays.copyOf(known, 2 * model.number + 1);
        }
        known[model.number] = binding;
        latest = known;
        return binding;
    }
}
