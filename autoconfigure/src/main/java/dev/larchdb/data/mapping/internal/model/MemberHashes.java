package dev.larchdb.data.mapping.internal.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * How the lazy collections of one link hash: as a plain collection of the same members does, wherever that can work.
 *
 * <p>It cannot where members hash by identity, since two loads give equal collections of different objects, or where
 * a member's hash leads round a cycle of links, which would never end. Those collections hash by ids.
 */
public enum MemberHashes {
    BY_MEMBERS,
    BY_IDS,

    /** The links form a cycle, and only the members' {@code hashCode} can show whether it follows them. */
    BY_MEMBERS_UNLESS_NESTED;

    /** Present while a member is being hashed, and true once that has reached a collection in a cycle. */
    private static final ThreadLocal<@Nullable Boolean> NESTED = new ThreadLocal<>();

    static MemberHashes of(LinkProperty link) {
        if (link.ref) {
            return BY_MEMBERS;
        }
        List<EntityModel<?>> classes =
                classesOf(link.target()).filter(each -> each.concrete).toList();
        if (!classes.stream().allMatch(MemberHashes::hasOwnHash)) {
            return BY_IDS;
        }
        if (!reachesCycle(link.target(), new HashSet<>(), new HashSet<>())) {
            return BY_MEMBERS;
        }
        // Such a constructor may hash the members that it is given, so merely loading them could go round the cycle.
        boolean constructed = classes.stream()
                .flatMap(each -> Stream.of(each.toMany))
                .anyMatch(each -> !each.ref && each.accessor.isCreatorArgument());
        return constructed ? BY_IDS : BY_MEMBERS_UNLESS_NESTED;
    }

    /** Folds the members' hashes, or gives the hash of the ids. */
    public int hash(Iterable<Object> members, int start, IntBinaryOperator fold, IntSupplier byIds) {
        if (this == BY_IDS) {
            return byIds.getAsInt();
        }
        if (this == BY_MEMBERS_UNLESS_NESTED && NESTED.get() != null) {
            NESTED.set(true);
            return byIds.getAsInt();
        }
        int hash = start;
        for (Object member : members) {
            Integer next = this == BY_MEMBERS ? Integer.valueOf(member.hashCode()) : hashUnlessNested(member);
            if (next == null) {
                return byIds.getAsInt();
            }
            hash = fold.applyAsInt(hash, next);
        }
        return hash;
    }

    private static @Nullable Integer hashUnlessNested(Object member) {
        NESTED.set(false);
        try {
            int hash = member.hashCode();
            return Boolean.TRUE.equals(NESTED.get()) ? null : hash;
        } catch (StackOverflowError followsACycleOfLinksToOne) {
            return null;
        } finally {
            NESTED.remove();
        }
    }

    private static boolean hasOwnHash(EntityModel<?> model) {
        var method = ReflectionUtils.findMethod(model.type(), "hashCode");
        return method != null && method.getDeclaringClass() != Object.class;
    }

    private static boolean reachesCycle(EntityModel<?> model, Set<EntityModel<?>> entered, Set<EntityModel<?>> left) {
        if (!entered.add(model)) {
            return !left.contains(model);
        }
        boolean cycle = classesOf(model)
                .flatMap(each -> each.links.stream())
                .anyMatch(link -> !link.ref && reachesCycle(link.target(), entered, left));
        left.add(model);
        return cycle;
    }

    private static Stream<EntityModel<?>> classesOf(EntityModel<?> model) {
        return Stream.concat(Stream.of(model), model.subtypes.stream());
    }
}
