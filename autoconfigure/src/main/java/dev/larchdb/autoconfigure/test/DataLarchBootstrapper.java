package dev.larchdb.autoconfigure.test;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.test.autoconfigure.TestSliceTestContextBootstrapper;
import org.springframework.util.StringUtils;

/** Puts memory storage before the test's own properties, so that only they can override it. */
final class DataLarchBootstrapper extends TestSliceTestContextBootstrapper<DataLarchTest> {
    @Override
    protected String @Nullable [] getProperties(Class<?> testClass) {
        return StringUtils.concatenateStringArrays(
                new String[] {"larch.storage=memory", "larch.read-only=false"}, super.getProperties(testClass));
    }
}
