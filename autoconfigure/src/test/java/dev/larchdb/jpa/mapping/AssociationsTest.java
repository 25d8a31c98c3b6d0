package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Persistence;
import jakarta.persistence.PersistenceUnitUtil;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.util.SerializationUtils;

class AssociationsTest extends OnBothProviders {
    @MappedSuperclass
    abstract static class Named implements Comparable<Named>, Serializable {
        @Id
        @GeneratedValue
        Long id;

        @Version
        int version;

        String name;

        @Override
        public int compareTo(Named other) {
            return name.compareTo(other.name);
        }
    }

    @Entity(name = "Team")
    static class Team extends Named {
        @OneToMany(mappedBy = "team")
        List<Player> players = new ArrayList<>();

        @OneToMany(mappedBy = "team")
        @MapKey(name = "name")
        Map<String, Player> byName = new HashMap<>();

        @OneToMany(mappedBy = "team")
        SortedSet<Player> sorted = new TreeSet<>();

        @OneToMany(cascade = CascadeType.ALL, fetch = FetchType.EAGER)
        @JoinColumn(name = "team_id")
        Set<Cup> cups = new HashSet<>();

        @OneToMany(cascade = CascadeType.PERSIST)
        @JoinTable(name = "team_bench")
        List<Player> bench = new ArrayList<>();

        @ManyToMany(cascade = CascadeType.PERSIST)
        Set<Sponsor> sponsors = new HashSet<>();

        @ManyToMany
        @OrderColumn
        @JoinTable(name = "team_lineup")
        List<Player> lineup = new ArrayList<>();

        @ManyToMany
        @MapKeyColumn(name = "post")
        @JoinTable(name = "team_posts")
        Map<String, Player> posts = new HashMap<>();

        @ManyToMany
        @JoinTable(name = "team_faces")
        Map<Sponsor, Player> faces = new HashMap<>();

        @OneToMany(mappedBy = "team", cascade = CascadeType.ALL, orphanRemoval = true)
        @OrderColumn
        List<Game> games = new ArrayList<>();

        @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
        @JoinColumn(name = "team_id", nullable = false)
        List<Shirt> shirts = new ArrayList<>();

        @OneToOne
        Player captain;
    }

    @Entity(name = "Player")
    static class Player extends Named {
        @ManyToOne(fetch = FetchType.EAGER)
        Team team;

        @OneToOne(mappedBy = "captain")
        Team leads;
    }

    @Entity(name = "Cup")
    static class Cup extends Named {
        @Column(name = "team_id", insertable = false, updatable = false)
        Long teamId;
    }

    @Entity(name = "Shirt")
    @Table(uniqueConstraints = @UniqueConstraint(columnNames = {"team_id", "name"}))
    static class Shirt extends Named {}

    @Entity(name = "Sponsor")
    static class Sponsor extends Named {
        @ManyToMany(mappedBy = "sponsors")
        List<Team> teams = new ArrayList<>();
    }

    @Entity(name = "Game")
    static class Game extends Named {
        @ManyToOne(optional = false)
        Team team;
    }

    @Entity(name = "Fan")
    static class Fan extends Named {
        @ManyToOne
        @OnDelete(action = OnDeleteAction.CASCADE)
        Team team;

        @ManyToOne
        @OnDelete(action = OnDeleteAction.SET_NULL)
        Player idol;

        @Column(name = "sponsor_id")
        Long sponsorId;

        @ManyToOne
        @JoinColumn(name = "sponsor_id", insertable = false, updatable = false)
        Sponsor sponsor;

        @ManyToOne
        @JoinColumn(updatable = false)
        Sponsor first;
    }

    private final Team reds = named(new Team(), "Reds");
    private final Team blues = named(new Team(), "Blues");
    private final Player ann = named(new Player(), "Ann");
    private final Player bob = named(new Player(), "Bob");

    @BeforeEach
    void storeTeams() {
        store(reds, blues, ann, bob);
    }

    @Test
    void onlyTheOwningSideWrites() {
        tx(em -> {
            own(em, reds).players.add(own(em, ann));
            own(em, bob).team = own(em, reds);
            own(em, ann).leads = own(em, reds);
        });
        tx(em -> {
            Team team = own(em, reds);
            assertThat(names(team.players)).containsExactly("Bob");
            assertThat(team.byName).containsOnlyKeys("Bob");
            assertThat(team.captain).isNull();
            assertThat(team.version).isZero();
            team.players.clear();
            own(em, ann).team = team;
        });
        tx(em -> assertThat(names(own(em, reds).sorted)).containsExactly("Ann", "Bob"));
    }

    @Test
    void aJoinColumnCollectionWritesItsMembersColumnAndRaisesOnlyItsOwnersVersion() {
        Cup cup = named(new Cup(), "Gold");
        tx(em -> own(em, reds).cups.add(cup));
        assertThat(find(Cup.class, cup.id).teamId).isEqualTo(reds.id);
        tx(em -> {
            own(em, reds).cups.clear();
            own(em, blues).cups.add(own(em, cup));
        });
        assertThat(find(Cup.class, cup.id)).extracting("teamId", "version").containsExactly(blues.id, 0);
        assertThat(find(Team.class, reds.id).version).isEqualTo(2);
        assertThat(names(find(Team.class, blues.id).cups)).containsExactly("Gold");
        tx(em -> own(em, blues).cups.clear());
        assertThat(find(Cup.class, cup.id).teamId).isNull();
    }

    @Test
    void aNameIsUniqueWithinItsOwnerAndAnOwnerCanBeRequired() {
        tx(em -> {
            own(em, reds).shirts.add(named(new Shirt(), "9"));
            own(em, blues).shirts.add(named(new Shirt(), "9"));
        });
        assertViolates(em -> own(em, reds).shirts.add(named(new Shirt(), "9")));
        assertViolates(em -> em.persist(named(new Shirt(), "10")));
        tx(em -> own(em, reds).shirts.clear());
        tx(em -> em.remove(own(em, blues)));
        assertThat(count(Shirt.class)).isZero();
    }

    @Test
    void aMemberOfAJoinTableHasOneOwnerAndCannotBeDeleted() {
        tx(em -> own(em, reds).bench.add(own(em, ann)));
        assertViolates(em -> own(em, blues).bench.add(own(em, ann)));
        assertViolates(em -> own(em, reds).bench.add(own(em, ann)));
        assertViolates(em -> em.remove(own(em, ann)));
        tx(em -> em.remove(own(em, reds)));
        tx(em -> em.remove(own(em, ann)));
    }

    @Test
    void manyToManyIsSeenFromBothSidesAndCascadesOnlyWhatItNames() {
        Sponsor acme = named(new Sponsor(), "Acme");
        tx(em -> Stream.of(reds, blues).forEach(team -> own(em, team).sponsors.add(acme)));
        tx(em -> assertThat(names(own(em, acme).teams)).containsExactlyInAnyOrder("Reds", "Blues"));
        assertViolates(em -> em.remove(own(em, acme)));
        tx(em -> em.remove(own(em, reds)));
        tx(em -> own(em, blues).sponsors = new HashSet<>());
        tx(em -> assertThat(own(em, acme).teams).isEmpty());
    }

    @Test
    void anOrderColumnKeepsOrderAndRepeats() {
        tx(em -> own(em, reds).lineup.addAll(List.of(own(em, bob), own(em, ann), own(em, bob))));
        tx(em -> Collections.swap(own(em, reds).lineup, 0, 1));
        tx(em -> assertThat(names(own(em, reds).lineup)).containsExactly("Ann", "Bob", "Bob"));
        for (String name : List.of("a", "b", "c")) {
            tx(em -> {
                Game game = named(new Game(), name);
                game.team = own(em, reds);
                game.team.games.add(0, game);
            });
        }
        tx(em -> own(em, reds).games.remove(1));
        tx(em -> assertThat(names(own(em, reds).games)).containsExactly("c", "a"));
        assertThat(count(Game.class)).isEqualTo(2);
    }

    @Test
    void mapsKeepTheirKeys() {
        Sponsor acme = store(named(new Sponsor(), "Acme"));
        tx(em -> {
            own(em, reds).posts.putAll(Map.of("goal", own(em, ann), "left", own(em, bob), "right", own(em, bob)));
            own(em, reds).faces.put(own(em, acme), own(em, ann));
        });
        tx(em -> own(em, reds).posts.put("goal", own(em, reds).posts.remove("left")));
        tx(em -> {
            assertThat(own(em, reds).posts).isEqualTo(Map.of("goal", own(em, bob), "right", own(em, bob)));
            assertThat(own(em, reds).faces).isEqualTo(Map.of(own(em, acme), own(em, ann)));
        });
        assertViolates(em -> em.remove(own(em, acme)));
    }

    @Test
    void oneToOneIsUnique() {
        tx(em -> own(em, reds).captain = own(em, ann));
        assertThat(find(Player.class, ann.id).leads.name).isEqualTo("Reds");
        assertViolates(em -> own(em, blues).captain = own(em, ann));
        assertViolates(em -> em.persist(named(new Game(), "of nobody")));
    }

    @Test
    void onDeleteActsOnRowsThatAreNotLoaded() {
        Fan fan = named(new Fan(), "Cy");
        fan.team = reds;
        fan.idol = ann;
        store(fan);
        tx(em -> em.remove(own(em, ann)));
        assertThat(find(Fan.class, fan.id).idol).isNull();
        tx(em -> em.remove(own(em, reds)));
        assertThat(count(Fan.class)).isZero();
    }

    @Test
    void ofTwoAttributesOnOneColumnTheWritableOneDecides() {
        Sponsor acme = named(new Sponsor(), "Acme");
        Sponsor zeta = named(new Sponsor(), "Zeta");
        store(acme, zeta);
        Fan fan = named(new Fan(), "Cy");
        fan.sponsorId = acme.id;
        fan.sponsor = zeta;
        fan.first = acme;
        store(fan);
        assertThat(find(Fan.class, fan.id))
                .extracting("sponsorId", "sponsor.name")
                .containsExactly(acme.id, "Acme");
        tx(em -> {
            own(em, fan).sponsorId = zeta.id;
            own(em, fan).first = own(em, zeta);
        });
        assertThat(find(Fan.class, fan.id))
                .extracting("sponsor.name", "first.name")
                .containsExactly("Zeta", "Acme");
        assertViolates(em -> own(em, fan).sponsorId = -1L);
    }

    @Test
    void onlyEagerCollectionsAndThoseOfAGraphAreLoadedAtOnce() {
        PersistenceUnitUtil util = factory.getPersistenceUnitUtil();
        Team plain = find(Team.class, reds.id);
        assertThat(List.of(util.isLoaded(plain, "cups"), util.isLoaded(plain, "bench")))
                .containsExactly(true, false);
        assertThat(Persistence.getPersistenceUtil().isLoaded(plain, "bench")).isFalse();
        tx(em -> own(em, ann).team = own(em, reds));
        Player fetched = call(em -> {
            EntityGraph<Player> graph = em.createEntityGraph(Player.class);
            graph.addSubgraph("team").addAttributeNodes("players");
            return em.find(Player.class, ann.id, Map.of("jakarta.persistence.loadgraph", graph));
        });
        assertThat(util.isLoaded(fetched.team, "players")).isTrue();
        assertThat(fetched.team.players).containsExactly(fetched);
    }

    @Test
    void aSerializedEntityCanBeMerged() {
        tx(em -> own(em, reds).bench.add(own(em, ann)));
        Team copy = SerializationUtils.clone(find(Team.class, reds.id));
        copy.cups.add(named(new Cup(), "Gold"));
        tx(em -> em.merge(copy));
        tx(em -> assertThat(List.of(names(own(em, reds).cups), names(own(em, reds).bench)))
                .containsExactly(List.of("Gold"), List.of("Ann")));
    }

    private static <T extends Named> T named(T entity, String name) {
        entity.name = name;
        return entity;
    }

    @SuppressWarnings("unchecked")
    private static <T extends Named> T own(EntityManager em, T detached) {
        return (T) em.find(detached.getClass(), detached.id);
    }

    private static List<String> names(Collection<? extends Named> all) {
        return all.stream().map(each -> each.name).toList();
    }
}
