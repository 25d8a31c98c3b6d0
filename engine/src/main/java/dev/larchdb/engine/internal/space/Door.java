package dev.larchdb.engine.internal.space;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Lets one layer reach a member of another layer's public class that is hidden from users. Were it public, it would be
 * promised for good.
 */
public final class Door {
    private Door() {}

    /** A call of a method handle. */
    public interface Call<T> {
        T run() throws Throwable;
    }

    public static MethodHandle toConstructor(Class<?> type, Class<?>... parameters) {
        return open(() -> MethodHandles.privateLookupIn(type, MethodHandles.lookup())
                .findConstructor(type, MethodType.methodType(void.class, parameters)));
    }

    public static MethodHandle toMethod(Class<?> type, String method, Class<?> result, Class<?>... parameters) {
        return open(() -> MethodHandles.privateLookupIn(type, MethodHandles.lookup())
                .findVirtual(type, method, MethodType.methodType(result, parameters)));
    }

    public static MethodHandle toFactory(Class<?> type, String method, Class<?>... parameters) {
        return open(() -> MethodHandles.privateLookupIn(type, MethodHandles.lookup())
                .findStatic(type, method, MethodType.methodType(type, parameters)));
    }

    /** Makes a call that declares no checked exception. */
    public static <T> T open(Call<T> call) {
        try {
            return call.run();
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new LinkageError("Larch's jars are of different versions: " + e, e);
        }
    }
}
