package dev.larchdb.engine;

import dev.larchdb.engine.internal.storage.file.Directory;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Puts a fault in the way of a real storage or directory, before and after each of its calls. */
public final class Faults {
    private Faults() {}

    /** Is told of a step such as {@code before rename} or {@code after write}, and may throw. */
    public interface Fault {
        void at(String step) throws IOException;
    }

    public static <T> T around(Class<T> type, T real, Fault fault) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    fault.at("before " + method.getName());
                    Object result;
                    try {
                        result = method.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    fault.at("after " + method.getName());
                    return result instanceof Directory.Handle file
                            ? around(Directory.Handle.class, file, fault)
                            : result;
                }));
    }
}
