package dev.larchdb.jpa.internal.layout;

import dev.larchdb.data.mapping.internal.model.MemberOrder;
import dev.larchdb.jpa.internal.column.ColumnName;
import jakarta.persistence.OrderBy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the attributes and columns that an {@code @OrderBy} names, for a {@link MemberOrder} of loaded members. */
public final class OrderByKeys {
    private OrderByKeys() {}

    /** Returns the order of an association's members, or null if it states none. */
    public static @Nullable Comparator<Object> of(Site.ToMany site, Layouts layouts) {
        EntityLayout target = layouts.of(site.relation().target());
        return parse(site, name -> name.isEmpty() ? idOf(target.id) : key(name, target.sites, layouts));
    }

    /** Returns the order of a collection's elements, or null if it states none. */
    public static @Nullable Comparator<Object> of(Site.Elements site, Layouts layouts) {
        return parse(
                site,
                name -> site.element() instanceof Site.Basic basic
                        ? List.of(element -> basic.mapper().encode(element, false))
                        : key(name, ((Site.Nested) site.element()).parts(), layouts));
    }

    private static @Nullable Comparator<Object> parse(
            Site site, Function<String, List<Function<Object, @Nullable Object>>> keys) {
        OrderBy stated = site.path().attribute().find(OrderBy.class);
        if (stated == null) {
            return null;
        }
        return MemberOrder.parse(stated.value(), site.path().toString(), keys)
                .comparator((key, member) -> key.apply(member));
    }

    private static List<Function<Object, @Nullable Object>> key(String name, List<Site> sites, Layouts layouts) {
        List<Function<Object, @Nullable Object>> keys = new ArrayList<>();
        for (Site.Basic basic : Site.find(sites, Site.Basic.class)) {
            String path = basic.path().dotted();
            if (name.isEmpty() || path.equals(name) || path.startsWith(name + ".")) {
                keys.add(member -> basic.mapper().encode(basic.path().get(member), false));
            }
        }
        for (Site.ToOne link : Site.find(sites, Site.ToOne.class)) {
            String path = link.path().dotted();
            EntityLayout target = layouts.of(link.relation().target());
            boolean byColumn = link.relation().joinColumns().stream()
                    .anyMatch(join -> join.name().equalsIgnoreCase(name));
            List<Function<Object, @Nullable Object>> further = name.startsWith(path + ".")
                    ? key(name.substring(path.length() + 1), target.sites, layouts)
                    : path.equals(name) || (byColumn && !name.isEmpty()) ? idOf(target.id) : List.of();
            further.forEach(key -> keys.add(member -> {
                Object linked = link.path().get(member);
                return linked == null ? null : key.apply(linked);
            }));
        }
        Site.Basic column = keys.isEmpty()
                ? ColumnName.of(name).among(Site.find(sites, Site.Basic.class), Site.Basic::column)
                : null;
        return column == null ? keys : key(column.path().dotted(), sites, layouts);
    }

    private static List<Function<Object, @Nullable Object>> idOf(IdLayout id) {
        return id.columns.stream()
                .<Function<Object, @Nullable Object>>map(column -> entity -> column.valueIn(id.storedId(entity)))
                .toList();
    }
}
