package dev.larchdb.jpa.internal.query;

import jakarta.persistence.PersistenceException;
import jakarta.persistence.Query;
import jakarta.persistence.TypedQuery;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A named native query, which takes any setting and fails when it is run. Were its name unknown, Spring Data would quietly
 * derive another query from the method's name.
 */
public record SqlQuery(QueryOwner owner, String name) implements InvocationHandler {
    /** Begins the text of each, which is all that shows through Spring's proxies. */
    public static final String MARK = "select /* native */ ";

    @SuppressWarnings("unchecked") // It has no results.
    <T> TypedQuery<T> proxy() {
        return (TypedQuery<T>)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {TypedQuery.class}, this);
    }

    @Override
    public String toString() {
        return MARK + "1";
    }

    @Override
    public Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
            throws ReflectiveOperationException {
        if (method.getDeclaringClass() == Object.class) {
            return method.invoke(this, arguments);
        } else if (Query.class.isAssignableFrom(method.getReturnType())) {
            return proxy;
        } else if (method.getName().equals("getParameters")) {
            return Set.of();
        }
        throw owner.failure(new PersistenceException(
                "Larch has no SQL, so it cannot run the named native query \"" + name + "\". Write it in JPQL."));
    }
}
