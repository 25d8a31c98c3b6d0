package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.LinkCollection;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a lazy collection is after Java serialization: whose it is, and what has not been saved. It carries no other
 * members, since those lead on to the whole database.
 *
 * <p>It finds its database when it is first touched, as a session may be read before the application has started.
 * From then on it hands every call to an ordinary lazy collection.
 */
final class SerializedLinks implements InvocationHandler, TrackedLinks.Deserialized, Serializable {
    private static final long serialVersionUID = 1L;

    /** The owned members that have been edited are by their stored ids. */
    private record State(
            DatabaseAddress address,
            Class<?> type,
            String property,
            Object ownerId,
            @Nullable Object owner,
            TrackedLinks.Pending pending,
            Map<Object, Object> edited)
            implements Serializable {}

    private State state;
    private transient @Nullable TrackedLinks attached;

    private SerializedLinks(State state) {
        this.state = state;
    }

    /** Returns what is written in place of a collection. */
    static Object replacing(TrackedLinks links) {
        Class<?>[] interfaces = {links.members().property.list ? List.class : Set.class, LinkCollection.class};
        return Proxy.newProxyInstance(
                LinkCollection.class.getClassLoader(), interfaces, new SerializedLinks(stateOf(links)));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        try {
            return method.invoke(attached(), arguments);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    @Override
    public synchronized TrackedLinks attached() {
        if (attached == null) {
            LinkSource source = state.address().source(state.type());
            Members members =
                    new Members(source, DatabaseAddress.link(source, state.type(), state.property()), state.ownerId());
            state.edited().forEach(members::keepIfAbsent);
            if (state.owner() != null) {
                members.heldBy(state.owner());
            }
            TrackedLinks links = LazyCollections.of(members);
            links.resume(state.pending());
            attached = links;
        }
        return attached;
    }

    private static State stateOf(TrackedLinks links) {
        Members members = links.members();
        return new State(
                DatabaseAddress.of(members.source),
                members.property.owner.type(),
                members.property.accessor.name(),
                members.ownerId,
                members.owner() instanceof Serializable owner ? owner : null,
                links.pending(),
                OwnedEdits.among(members));
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        if (attached != null) {
            state = stateOf(attached);
        }
        out.defaultWriteObject();
    }
}
