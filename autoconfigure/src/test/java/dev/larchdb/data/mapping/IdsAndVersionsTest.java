package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Transient;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Persistable;

class IdsAndVersionsTest extends WithTemplate {
    @Entity
    record ByLong(@Id Long id, String name) {}

    @Entity
    record ByInt(@Id int id) {}

    @Entity
    record ByUuid(@Id UUID id) {}

    @Entity
    record ByText(@Id String id) {}

    @Test
    void missingIdsAreGenerated() {
        for (Object blank : List.of(new ByLong(null, "a"), new ByInt(0), new ByUuid(null), new ByText(null))) {
            Object first = template.save(blank);
            Object second = template.save(blank);

            assertThat(first).isNotEqualTo(blank).isNotEqualTo(second).isEqualTo(reload(first));
            assertThat(template.count(blank.getClass())).isEqualTo(2);
        }
    }

    @Test
    void aGivenIdInsertsOrUpdatesAndIsNeverGenerated() {
        template.save(new ByLong(40L, "a"));
        template.save(new ByLong(40L, "b"));
        assertThat(template.findAll(ByLong.class)).containsExactly(new ByLong(40L, "b"));

        assertThat(template.deleteById(ByLong.class, 40)).isTrue();
        assertThat(template.deleteById(ByLong.class, 40)).isFalse();
        assertThat(template.save(new ByLong(null, "c")).id()).isGreaterThan(40);
    }

    @Test
    void findsAndDeletesByIds() {
        List<ByLong> all = template.saveAll(List.of(new ByLong(1L, "a"), new ByLong(2L, "b"), new ByLong(3L, "c")));

        assertThat(template.findAllById(ByLong.class, List.of(3L, 9L, 1L, 3L))).containsExactly(all.get(2), all.get(0));
        assertThat(template.deleteAllById(ByLong.class, List.of(1L, 9L))).isEqualTo(1);
        assertThat(template.existsById(ByLong.class, 1L)).isFalse();
        assertThat(template.existsById(ByLong.class, 2L)).isTrue();
        template.delete(new ByLong(null, "never saved"));
        assertThat(template.deleteAll(ByLong.class)).isEqualTo(2);
        assertThat(template.findById(ByLong.class, 2L)).isEmpty();
    }

    @Test
    void anIdOfAnotherTypeIsRefused() {
        assertThatThrownBy(() -> template.findById(ByLong.class, "1"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("ByLong.id");
    }

    record Slot(String room, LocalDate day) {}

    @Entity
    record Booking(@Id Slot slot, String guest) {}

    @Entity
    record Key(@Id Long id, @Link Booking booking, @Link Set<Booking> earlier) {}

    @Test
    void anIdMayBeARecord() {
        Booking booking = template.save(new Booking(new Slot("a", LocalDate.EPOCH), "x"));
        Key key = reload(template.save(new Key(null, booking, Set.of(booking))));

        assertThat(key.booking()).isEqualTo(booking);
        assertThat(key.earlier().contains(booking)).isTrue();
        assertThat(key.earlier()).containsExactly(booking);
        assertThatThrownBy(() -> template.save(new Booking(null, "x")))
                .hasMessageContaining("Booking.slot has no value");
        assertThatThrownBy(() -> template.save(new Booking(new Slot("a", null), "x")))
                .hasMessageContaining("Booking.slot");
    }

    @Entity
    static class Coupon implements Persistable<String> {
        @Id
        String code = "A";

        int percent;

        @Transient
        boolean fresh = true;

        @Override
        public String getId() {
            return code;
        }

        @Override
        public boolean isNew() {
            return fresh;
        }
    }

    @Test
    void aPersistableThatSaysItIsNewOnlyInserts() {
        template.save(new Coupon());
        Coupon again = new Coupon();
        again.percent = 5;

        assertThatThrownBy(() -> template.save(again)).isInstanceOf(DuplicateKeyException.class);
        again.fresh = false;
        assertThatThrownBy(() -> template.insert(again)).isInstanceOf(DuplicateKeyException.class);
        assertThat(reload(template.save(again)).percent).isEqualTo(5);
    }

    record Contact(@Indexed(unique = true) String phone) {}

    @Entity
    @CompositeIndex(
            value = {"first", "last"},
            unique = true)
    record Member(
            @Id Long id,

            @Indexed(unique = true, ignoreCase = true) @Attribute(name = "mail")
            String email,

            String first,
            String last,
            List<Contact> contacts) {}

    @Test
    void aDuplicateNamesItsPropertyAndValue() {
        template.save(new Member(null, "a@b.c", "Jo", "Doe", List.of(new Contact("112"))));

        assertThatThrownBy(() -> template.save(new Member(null, "A@B.C", null, null, null)))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContainingAll("Member.email", "A@B.C");
        assertThatThrownBy(() -> template.save(new Member(null, null, "Jo", "Doe", null)))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContainingAll("first", "last", "Jo", "Doe");
        assertThatThrownBy(() -> template.save(
                        new Member(null, null, null, null, List.of(new Contact("1"), new Contact("112")))))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContainingAll("contacts.phone", "112");
        template.saveAll(List.of(new Member(null, null, "Jo", null, null), new Member(null, null, "Jo", null, null)));
        assertThat(template.count(Member.class)).isEqualTo(3);
    }

    @Entity
    static class Team {
        @Id
        Long id;

        @Version
        Long version;

        String name;

        @Inverse("team")
        Set<Player> players = new HashSet<>();

        @Link
        Set<ByLong> sponsors = new HashSet<>();
    }

    @Entity
    static class Player {
        @Id
        Long id;

        @Version
        int version;

        @Link
        Team team;
    }

    @Test
    void aStaleVersionCannotBeSavedOrDeleted() {
        Team team = template.save(new Team());
        Team stale = reload(team);
        team.name = "new";
        template.save(team);

        assertThat(List.of(stale.version, team.version, reload(team).version)).containsExactly(0L, 1L, 1L);
        assertThatThrownBy(() -> template.save(stale))
                .isInstanceOf(OptimisticLockingFailureException.class)
                .hasMessageContainingAll("Team " + team.id, "version 0", "version 1");
        assertThatThrownBy(() -> template.delete(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        stale.version = null;
        assertThatThrownBy(() -> template.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        template.delete(team);
        assertThatThrownBy(() -> template.save(team))
                .isInstanceOf(OptimisticLockingFailureException.class)
                .hasMessageContaining("deleted");
    }

    @Test
    void aVersionRisesWithValuesAndOwnLinksOnly() {
        Team team = template.save(new Team());
        long commit = lastCommit();
        assertThat(template.save(team).version).isZero();
        assertThat(lastCommit()).isEqualTo(commit);

        team.players.add(template.save(new Player()));
        assertThat(template.save(team).version).isZero();

        team.sponsors.add(template.save(new ByLong(null, "a")));
        assertThat(template.save(team).version).isEqualTo(1);
    }

    @Test
    void aToOneLinkChangedFromTheOtherSideRaisesItsOwnersVersion() {
        Player player = template.save(new Player());
        assertThat(player.version).isEqualTo(1);
        Team team = new Team();
        team.players.add(player);
        template.save(team);

        assertThat(reload(player).version).isEqualTo(2);
        assertThatThrownBy(() -> template.save(player)).isInstanceOf(OptimisticLockingFailureException.class);
        template.delete(team);
        assertThat(reload(player).version).isEqualTo(3);
    }

    @Test
    void versionsThatASaveRaisesThroughLinksAreReported() {
        Player player = new Player();
        Team team = new Team();
        team.players.add(player);
        template.saveAll(List.of(team, player));

        assertThat(player.version).isEqualTo(reload(player).version).isEqualTo(2);
    }

    @Entity
    static final class Frozen {
        @Id
        final Long id;

        @Version
        final Long version;

        Frozen(Long id, Long version) {
            this.id = id;
            this.version = version;
        }
    }

    @Test
    void anImmutableEntityIsCopied() {
        Frozen blank = new Frozen(null, null);

        Frozen saved = template.save(blank);

        assertThat(blank.id).isNull();
        assertThat(saved.version).isZero();
        assertThat(reload(saved).id).isEqualTo(saved.id);
    }
}
