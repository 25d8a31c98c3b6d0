package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.internal.space.KeyBacked;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** Counts what a save does below the template. */
class SaveCostTest extends WithTemplate {
    @Entity
    static class Team {
        @Id
        Long id;

        @Version
        Long version;

        String name = "Reds";

        @Link(owned = true)
        List<Player> players = new ArrayList<>();

        @Link
        Set<Sponsor> sponsors = new HashSet<>();
    }

    @Entity
    static class Player {
        @Id
        Long id;

        @Indexed(unique = true)
        String name;

        Player(String name) {
            this.name = name;
        }
    }

    @Entity
    static class Sponsor {
        @Id
        Long id;

        @Inverse("sponsors")
        Set<Team> teams = new HashSet<>();
    }

    record Slot(@Indexed ZonedDateTime from, String room) {}

    @Entity
    record Talk(@Id Long id, @Indexed ZonedDateTime announced, Slot slot, List<ZonedDateTime> reminders) {}

    /** Its zones may not be cached, so it is asked whenever a stored time is decoded. */
    private static final class CountedZones extends ZoneRulesProvider {
        static final List<String> DECODED = new ArrayList<>();

        static {
            registerProvider(new CountedZones());
        }

        static ZonedDateTime in(String zone) {
            return Instant.EPOCH.atZone(ZoneId.of(zone));
        }

        @Override
        protected Set<String> provideZoneIds() {
            return Set.of("Counted/Old", "Counted/New");
        }

        @Override
        protected ZoneRules provideRules(String zone, boolean forCaching) {
            if (forCaching) {
                DECODED.add(zone);
            }
            return forCaching ? null : ZoneOffset.UTC.getRules();
        }

        @Override
        protected NavigableMap<String, ZoneRules> provideVersions(String zone) {
            return new TreeMap<>();
        }
    }

    @Test
    void aSaveOrADeleteOfAWholeGraphTakesOneSavepoint() {
        Team team = new Team();
        team.players.addAll(List.of(new Player("Ann"), new Player("Bo")));
        team.sponsors.add(template.save(new Sponsor()));

        assertThat(savepointsOf(() -> template.save(team))).isOne();
        team.players.remove(0);
        team.players.add(new Player("Cy"));
        team.sponsors.clear();
        assertThat(savepointsOf(() -> template.save(team))).isOne();
        assertThat(template.findAll(Player.class)).extracting(each -> each.name).containsExactly("Bo", "Cy");

        assertThat(savepointsOf(() -> template.delete(team))).isOne();
        assertThat(template.count(Player.class)).isZero();
    }

    @Test
    void thatSavepointUndoesASaveThatFailsHalfway() {
        template.save(new Player("Ann"));
        Team team = new Team();
        team.players.addAll(List.of(new Player("Bo"), new Player("Ann")));

        inTransaction(() -> {
            template.save(new Player("Cy"));
            assertThatThrownBy(() -> template.save(team)).isInstanceOf(DuplicateKeyException.class);
        });

        assertThat(team.id).isNull();
        assertThat(template.count(Team.class)).isZero();
        assertThat(template.findAll(Player.class)).extracting(each -> each.name).containsExactly("Ann", "Cy");
    }

    @Test
    void aSaveDecodesNothingThatItHasEncoded() {
        ZonedDateTime old = CountedZones.in("Counted/Old");
        ZonedDateTime fresh = CountedZones.in("Counted/New");
        template.register(Talk.class);
        CountedZones.DECODED.clear();

        template.save(new Talk(1L, old, new Slot(old, "A"), List.of(old)));
        assertThat(CountedZones.DECODED).isEmpty();

        // Only the two indexed values that are replaced are read, to find their entries.
        Talk changed = template.save(new Talk(1L, fresh, new Slot(fresh, "B"), List.of(fresh)));
        assertThat(CountedZones.DECODED).containsExactly("Counted/Old", "Counted/Old");
        assertThat(reload(changed)).isEqualTo(changed);
    }

    @Test
    void aSaveLooksOnceForANewTargetAndOnceAtTheStoredVersion() {
        Team team = template.save(new Team());
        team.sponsors.add(template.save(new Sponsor()));
        Catalog catalog = database.read(now -> Catalog.of(Keys.of(now)));
        byte[] one = catalog.entity("Team").encodeId(1L);

        List<Call> calls = callsOf(() -> template.save(team));

        assertThat(reads(calls, catalog.entity("Sponsor").extentKey(one))).isOne();
        assertThat(reads(calls, Ranges.join(catalog.entity("Team").rowPrefix(), one)))
                .isOne();
        assertThat(team.version).isOne();
    }

    @Test
    void aMissingMemberIsNamedByThePropertyThatHoldsItFromEitherSide() {
        Sponsor gone = template.save(new Sponsor());
        Team disbanded = template.save(new Team());
        template.deleteAll(List.of(gone, disbanded));
        Team team = new Team();
        team.sponsors.add(gone);
        Sponsor sponsor = new Sponsor();
        sponsor.teams.add(disbanded);

        assertThatThrownBy(() -> template.save(team))
                .isExactlyInstanceOf(DataIntegrityViolationException.class)
                .hasMessageStartingWith("Team.sponsors links to Sponsor 1, which has been deleted or was never saved.");
        assertThatThrownBy(() -> template.save(sponsor))
                .isExactlyInstanceOf(DataIntegrityViolationException.class)
                .hasMessageStartingWith("Sponsor.teams links to Team 1, which has been deleted or was never saved.");
    }

    @Entity
    static class Desk {
        @Id
        Long id;

        @Version
        Long version;

        @Link(owned = true)
        Player occupant;

        @Link
        Player contact;
    }

    @Test
    void aVersionThatTheDeletionOfAnOrphanRaisesReachesTheObject() {
        Desk desk = new Desk();
        desk.occupant = new Player("Ann");
        desk.contact = desk.occupant;
        template.save(desk);

        desk.occupant = null;
        template.save(desk);

        assertThat(desk.version).isEqualTo(reload(desk).version);
    }

    private record Call(String method, Object first) {}

    private long savepointsOf(Runnable work) {
        return callsOf(work).stream()
                .filter(call -> call.method().equals("atomically"))
                .count();
    }

    private static long reads(List<Call> calls, byte[] key) {
        return calls.stream()
                .filter(call -> Set.of("contains", "ascending", "spot").contains(call.method()))
                .filter(call -> Arrays.equals(key, (byte[]) call.first()))
                .count();
    }

    /** Runs work in a transaction, and returns the calls that reached its keys. */
    private List<Call> callsOf(Runnable work) {
        List<Call> calls = new ArrayList<>();
        database.write(real -> {
            Object counted = recording(Keys.of(real), KeyEditor.class, calls);
            BoundTransaction bound = new BoundTransaction((Transaction) proxy(
                    (self, method, arguments) ->
                            method.getName().equals("keys") ? counted : method.invoke(real, arguments),
                    Transaction.class,
                    KeyBacked.class));
            bound.bind(database);
            try {
                work.run();
            } finally {
                bound.unbind(database);
            }
        });
        return calls;
    }

    private static Object recording(Object keys, Class<?> type, List<Call> calls) {
        return proxy(
                (self, method, arguments) -> {
                    calls.add(new Call(method.getName(), arguments == null ? null : arguments[0]));
                    try {
                        Object result = method.invoke(keys, arguments);
                        return result instanceof Keys ? recording(result, Keys.class, calls) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                },
                type);
    }

    private static Object proxy(InvocationHandler handler, Class<?>... interfaces) {
        return Proxy.newProxyInstance(SaveCostTest.class.getClassLoader(), interfaces, handler);
    }
}
