package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtEntity;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtLink;
import dev.larchdb.engine.jpql.internal.bind.PathEnd.AtValue;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.MemberIndex;
import dev.larchdb.engine.jpql.internal.expression.MemberKey;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.syntax.Excerpt;
import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.EntityTerm.Places;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds {@code key} and {@code index}: where a joined member is in its map or its list. */
record MemberPlaces(Ledger ledger, Namespace names, PathBinder paths) {
    PathEnd of(Node.Call call, PathEnd member) {
        Alias alias = member instanceof AtEntity entity
                ? entity.alias()
                : member instanceof AtValue value && value.value() instanceof Current current ? current.alias() : null;
        while (alias != null && alias.parent() != null && alias.step() == null) {
            alias = alias.parent();
        }
        Origin origin = alias == null ? null : names.origin(alias);
        PathEnd place =
                origin == null ? null : in(origin, member, call.function().equals("index"), call.at());
        if (place == null) {
            throw call.at()
                    .mistake(call.function() + " needs the alias of a joined "
                            + (call.function().equals("key") ? "map." : "list."));
        }
        return place;
    }

    private @Nullable PathEnd in(Origin origin, PathEnd member, boolean listsToo, Excerpt at) {
        Alias source = origin.alias();
        Term key = origin.plural() instanceof Plural.Stored stored
                ? stored.holder().term().key()
                : null;
        if (key != null) {
            return new AtValue(new Current(Current.Aspect.KEY, source, key));
        }
        AtLink link = ledger.linkOf(source);
        Places places = link == null
                ? null
                : ((EntityTerm) link.link().owner().term())
                        .places(link.property().name());
        if (link == null || places == null) {
            return listsToo && origin.hasPlaces()
                    ? new AtValue(new Current(Current.Aspect.INDEX, source, PlainTerm.INT))
                    : null;
        } else if (places.keeper() == Places.Keeper.MEMBER) {
            return paths.walk(member, places.path(), at);
        }
        PathEnd kept = paths.walk(new AtEntity(link.link().owner()), places.path(), at);
        if (kept instanceof AtLink order) {
            return listsToo ? new AtValue(new MemberIndex(source, order.link())) : null;
        }
        return new AtValue(new MemberKey(
                source,
                link.link(),
                paths.value(kept, at),
                Objects.requireNonNull(kept.term().key())));
    }
}
