package dev.larchdb.jpa.context;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A model with every kind of association, for random operations. Ids are assigned, so both providers have the same. */
final class Depot {
    private Depot() {}

    @MappedSuperclass
    @SuppressWarnings("serial")
    abstract static class Node implements Serializable {
        @Id
        Integer id;

        @Version
        Integer version;

        @Column(length = 3)
        String text;

        @Override
        public String toString() {
            return getClass().getSimpleName() + id;
        }
    }

    @Embeddable
    record Label(String word, Integer size) {}

    @Entity(name = "Van")
    static class Van extends Node {
        @OneToMany(mappedBy = "van", cascade = CascadeType.ALL, orphanRemoval = true)
        Set<Crate> crates = new HashSet<>();

        @OneToMany(cascade = {CascadeType.PERSIST, CascadeType.MERGE})
        @JoinColumn(name = "van_id")
        Set<Tool> tools = new HashSet<>();

        @ManyToMany
        Set<Road> roads = new HashSet<>();

        @ManyToMany
        @OrderColumn
        @JoinTable(name = "tour")
        List<Road> tour = new ArrayList<>();

        @OneToOne(cascade = CascadeType.ALL, orphanRemoval = true)
        Radio radio;

        @ElementCollection
        Set<String> marks = new HashSet<>();

        Label label;
    }

    @Entity(name = "Crate")
    static class Crate extends Node {
        @ManyToOne
        Van van;

        @ManyToOne
        Road road;
    }

    @Entity(name = "Tool")
    static class Tool extends Node {}

    @Entity(name = "Road")
    static class Road extends Node {
        @ManyToMany(mappedBy = "roads")
        Set<Van> vans = new HashSet<>();

        @ManyToOne(cascade = CascadeType.PERSIST)
        Road next;
    }

    @Entity(name = "Radio")
    static class Radio extends Node {
        @OneToOne(mappedBy = "radio")
        Van van;
    }

    static String describe(Node node) {
        List<Object> state = new ArrayList<>(Arrays.asList(node, node.version, node.text));
        if (node instanceof Van van) {
            state.addAll(Arrays.asList(
                    sorted(van.crates),
                    sorted(van.tools),
                    sorted(van.roads),
                    van.tour.toString(),
                    van.radio,
                    sorted(van.marks),
                    van.label));
        } else if (node instanceof Crate crate) {
            state.addAll(Arrays.asList(crate.van, crate.road));
        } else if (node instanceof Road road) {
            state.addAll(Arrays.asList(sorted(road.vans), road.next));
        } else if (node instanceof Radio radio) {
            state.add(radio.van);
        }
        return state.toString();
    }

    private static List<String> sorted(Collection<?> members) {
        return members.stream().map(String::valueOf).sorted().toList();
    }
}
