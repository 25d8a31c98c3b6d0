package dev.larchdb.jpa.internal.layout;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.jpa.internal.column.ColumnName;
import jakarta.persistence.OrderBy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Reads an {@code @OrderBy} as a comparator. It compares stored values, with nulls first, as a query does. */
public final class MemberOrder {
    private static final Pattern KEY = Pattern.compile("(?i)(.*?)\\s*\\b(asc|desc)?\\s*(?:nulls\\s+(first|last))?");

    private MemberOrder() {}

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
        List<Comparator<Object>> order = new ArrayList<>();
        for (String each : stated.value().split(",", -1)) {
            Matcher parts = KEY.matcher(each.strip());
            List<Function<Object, @Nullable Object>> values = parts.matches() ? keys.apply(parts.group(1)) : List.of();
            if (values.isEmpty()) {
                throw new MappingException(
                        site.path() + " is ordered by \"" + each.strip() + "\", which is no attribute of"
                                + " its members. Name a basic attribute, with asc or desc after it if you like.");
            }
            boolean descending = "desc".equalsIgnoreCase(parts.group(2));
            boolean nullsFirst = parts.group(3) == null ? !descending : "first".equalsIgnoreCase(parts.group(3));
            for (Function<Object, @Nullable Object> value : values) {
                order.add((one, other) -> compare(value.apply(one), value.apply(other), descending, nullsFirst));
            }
        }
        return order.stream().reduce(Comparator::thenComparing).orElseThrow();
    }

    private static int compare(@Nullable Object one, @Nullable Object other, boolean descending, boolean nullsFirst) {
        if (one == null || other == null) {
            return one == other ? 0 : (one == null) == nullsFirst ? -1 : 1;
        }
        return descending ? Values.compare(other, one) : Values.compare(one, other);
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
