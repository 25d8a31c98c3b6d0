package dev.larchdb.engine;

import dev.larchdb.engine.internal.storage.Storage;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.Function;

/** A real storage with one method replaced. */
public final class AlteredStorage {
    private AlteredStorage() {}

    public static Storage of(Storage real, String method, Function<Object[], Object> instead) {
        return (Storage) Proxy.newProxyInstance(
                Storage.class.getClassLoader(), new Class<?>[] {Storage.class}, (proxy, called, arguments) -> {
                    try {
                        return called.getName().equals(method)
                                ? instead.apply(arguments)
                                : called.invoke(real, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }
}
