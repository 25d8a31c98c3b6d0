package dev.larchdb.data.differential;

import dev.larchdb.data.differential.Shape.Sort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A random from clause with its joins and its where clause, and values to select of it. */
final class RandomQuery {
    private static final List<String> TYPES = List.of(
            "Track",
            "Track",
            "Track",
            "Album",
            "Album",
            "Artist",
            "Artist",
            "Playlist",
            "Sale",
            "Sale",
            "Song",
            "Profile");

    private final Dice dice;
    private final Scope scope;
    private final RandomConditions conditions;
    private final StringBuilder from = new StringBuilder(" from ");
    private final List<String> where = new ArrayList<>();
    private final List<Scope.Entity> treated = new ArrayList<>();

    /** Makes a subquery, which mostly depends on the query around it. */
    RandomQuery(Dice dice, Scope outer) {
        this(dice, new Scope(outer), outer.entities);
    }

    /** Makes a query in an empty scope. */
    RandomQuery(Dice dice, Scope scope, List<Scope.Entity> around) {
        this.dice = dice;
        this.scope = scope;
        this.conditions = new RandomConditions(dice, scope);
        Scope.Entity owner = around.isEmpty() ? null : dice.among(around);
        if (owner != null && !owner.shape().toMany().isEmpty() && dice.oneIn(3)) {
            Map.Entry<String, String> link =
                    dice.among(List.copyOf(owner.shape().toMany().entrySet()));
            from.append(owner.path() + "." + link.getKey() + " "
                    + scope.declare(Shape.named(link.getValue())).path());
        } else {
            from.append(unrelated());
            if (owner != null && !dice.oneIn(3)) {
                where.add(conditions.relating(root(), around));
            }
        }
        for (int joins = around.isEmpty() ? dice.among(List.of(0, 0, 1, 1, 1, 2, 2, 3)) : dice.below(2);
                joins > 0;
                joins--) {
            join();
        }
        if (root().shape().type() == Store.Track.class && dice.oneIn(10)) {
            where.add("treat(" + root().path() + dice.of(" as Song).verses > 0", " as Speech).topic is not null"));
        }
        if (!dice.oneIn(around.isEmpty() ? 5 : 2)) {
            where.add(conditions.condition(around.isEmpty() ? 2 : 1));
        }
    }

    Scope.Entity root() {
        return scope.entities.get(0);
    }

    RandomExpressions values() {
        return conditions.values();
    }

    /** Returns the from and where clauses. */
    String source() {
        return from + (where.isEmpty() ? "" : " where " + String.join(" and ", where));
    }

    /** Adds a fetch join of one of the root's links. */
    void fetch() {
        List<String> links = new ArrayList<>(root().shape().toOne().keySet());
        links.addAll(root().shape().toMany().keySet());
        links.addAll(root().shape().elements().keySet());
        from.append(dice.of(" join fetch ", " left join fetch ") + root().path() + "." + dice.among(links));
    }

    String aggregate(Sort sort) {
        String distinct = dice.maybe(4, "distinct ");
        if (sort == Sort.WHOLE && dice.oneIn(2)) {
            return "count("
                    + (dice.oneIn(3)
                            ? "*"
                            : distinct
                                    + (dice.oneIn(2) ? values().entity().path() : values().value(values().sort(), 1)))
                    + ")";
        } else if ((sort == Sort.WHOLE || sort == Sort.FRACTION) && !dice.oneIn(3)) {
            return dice.of("sum(", "sum(", "avg(") + distinct + values().value(sort, 1) + ")";
        }
        return dice.of("min(", "max(") + values().value(sort, 1) + ")";
    }

    private String unrelated() {
        Scope.Entity entity = scope.declare(Shape.named(dice.among(TYPES)));
        return entity.shape().name() + " " + entity.path();
    }

    private void join() {
        List<Scope.Entity> earlier = List.copyOf(scope.entities);
        // Hibernate can lose a join from a treated alias.
        Scope.Entity owner = dice.among(
                earlier.stream().filter(each -> !treated.contains(each)).toList());
        String join = dice.of(" join ", " join ", " left join ", " left join ");
        int kind = dice.below(10);
        if (kind == 0) {
            from.append(" join " + unrelated() + " on 1 = 1");
            where.add(conditions.relating(last(), earlier));
        } else if (kind == 1) {
            from.append(join + unrelated() + " on " + conditions.relating(last(), earlier) + on(" and ", true));
            // A link that "on" names is joined within that join by Hibernate, for later paths too.
            Scope.Entity joined = last();
            scope.stays = scope.stays.or(joined::equals);
        } else if (kind > 3 || !joinValues(join, owner)) {
            boolean twoLinks = earlier.size() == 1
                    && dice.oneIn(4)
                    && !owner.shape().toOne().isEmpty();
            if (twoLinks) {
                // Hibernate would take the same link of another alias for the first of these.
                scope.stays = scope.stays.or(other -> !other.equals(owner));
            }
            joinLink(join, twoLinks ? values().across(owner) : owner);
        }
    }

    private void joinLink(String join, Scope.Entity owner) {
        Map<String, String> links = new TreeMap<>(owner.shape().toOne());
        links.putAll(owner.shape().toMany());
        String link = dice.among(List.copyOf(links.keySet()));
        String path = owner.path() + "." + link;
        if (links.get(link).equals("Track") && dice.oneIn(6)) {
            from.append(" join treat(" + path + " as Song) "
                    + scope.declare(Shape.named("Song")).path());
            treated.add(last());
            // Hibernate forgets the subtype unless one of its own attributes is needed.
            where.add(last().path() + ".verses is not null");
            return;
        }
        from.append(
                join + path + " " + scope.declare(Shape.named(links.get(link))).path());
        if (owner.shape().type() == Store.Playlist.class && !link.equals("fans")) {
            scope.values.add(new Scope.Value("index(" + last().path() + ")", Sort.WHOLE));
        }
        from.append(on(" on ", true));
    }

    private boolean joinValues(String join, Scope.Entity owner) {
        Map<String, List<Scope.Value>> offers = new TreeMap<>();
        String alias = scope.newAlias();
        if (owner.shape().type() == Store.Album.class) {
            offers.put(
                    "ratings",
                    List.of(
                            new Scope.Value("key(" + alias + ")", Sort.TEXT),
                            new Scope.Value("value(" + alias + ")", Sort.WHOLE)));
            offers.put(
                    "studios",
                    List.of(new Scope.Value(alias + ".city", Sort.TEXT), new Scope.Value(alias + ".zip", Sort.WHOLE)));
        } else if (Store.Track.class.isAssignableFrom(owner.shape().type())) {
            offers.put("tags", List.of(new Scope.Value(alias, Sort.TEXT)));
            offers.put(
                    "marks",
                    List.of(new Scope.Value(alias, Sort.WHOLE), new Scope.Value("index(" + alias + ")", Sort.WHOLE)));
        } else {
            return false;
        }
        String collection = dice.among(List.copyOf(offers.keySet()));
        scope.values.addAll(offers.get(collection));
        from.append(join + owner.path() + "." + collection + " " + alias + on(" on ", false));
        return true;
    }

    /** Returns, now and then, a further condition for a join. */
    private String on(String word, boolean ofEntity) {
        if (!dice.oneIn(4)) {
            return "";
        }
        // Hibernate mistakes a path from an earlier alias for one from this, so only the new alias leads across links.
        Scope own = new Scope(scope);
        own.entities.addAll(dice.oneIn(2) ? scope.entities : List.of(last()));
        own.values.addAll(scope.values);
        own.stays = scope.stays.or(any -> own.entities.size() > 1 || !ofEntity);
        Scope.Entity joined = last();
        scope.stays = scope.stays.or(joined::equals);
        return word + new RandomConditions(dice, own).test(1);
    }

    private Scope.Entity last() {
        return scope.entities.get(scope.entities.size() - 1);
    }
}
