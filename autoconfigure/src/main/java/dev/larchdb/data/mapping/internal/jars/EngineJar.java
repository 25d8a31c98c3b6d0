package dev.larchdb.data.mapping.internal.jars;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.jars.JarVersions;
import java.security.CodeSource;

/** Asks the engine whether it is of this jar's version. One that cannot be asked is not. */
public final class EngineJar {
    private static volatile boolean checked;

    private EngineJar() {}

    public static void requireSameVersion() {
        if (checked) {
            return;
        }
        try {
            JarVersions.requireOne(EngineJar.class.getClassLoader());
        } catch (NoClassDefFoundError | NoSuchMethodError e) {
            throw new LarchException("The class path mixes versions of Larch: the engine in "
                    + jarOf(LarchDatabase.class) + " is not the one that " + jarOf(EngineJar.class)
                    + " was built with. " + JarVersions.ADVICE);
        }
        checked = true;
    }

    private static String jarOf(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source == null || source.getLocation() == null
                ? "the jar of " + type.getName()
                : source.getLocation().getPath();
    }
}
