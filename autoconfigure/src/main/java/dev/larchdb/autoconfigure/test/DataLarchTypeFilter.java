package dev.larchdb.autoconfigure.test;

import dev.larchdb.data.template.Migration;
import java.util.Set;
import org.springframework.boot.test.context.filter.annotation.StandardAnnotationCustomizableTypeExcludeFilter;
import org.springframework.data.mapping.callback.EntityCallback;

/** Keeps the components that decide what is stored. */
final class DataLarchTypeFilter extends StandardAnnotationCustomizableTypeExcludeFilter<DataLarchTest> {
    DataLarchTypeFilter(Class<?> testClass) {
        super(testClass);
    }

    @Override
    protected Set<Class<?>> getKnownIncludes() {
        return Set.of(EntityCallback.class, Migration.class);
    }
}
