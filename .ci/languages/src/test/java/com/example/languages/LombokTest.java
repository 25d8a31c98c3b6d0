package com.example.languages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.net.URL;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.Getter;
import lombok.NoArgsConstructor;
import lombok.NonNull;
import lombok.RequiredArgsConstructor;
import lombok.Singular;
import lombok.Value;
import lombok.With;
import lombok.experimental.SuperBuilder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.util.ClassUtils;

class LombokTest {
    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final LarchTemplate template = new LarchTemplate(database);

    @Entity
    @Data
    static class Student {
        @Id
        private Long id;

        @Link
        private Set<Lecture> attends = new HashSet<>();
    }

    @Entity
    @Data
    static class Lecture {
        @Id
        private Long id;

        @Inverse("attends")
        private Set<Student> attendedBy = new HashSet<>();
    }

    @Test
    void dataClassesThatLinkToEachOtherCompareHashAndPrint() {
        Student student = new Student();
        student.getAttends().add(template.save(new Lecture()));
        template.save(student);

        Student loaded = template.findAll(Student.class).get(0);

        assertThat(loaded).isEqualTo(student).hasSameHashCodeAs(student).hasToString(student.toString());
        assertThat(loaded.getAttends().iterator().next().getAttendedBy()).containsExactly(student);
    }

    @Value
    static class Address {
        String city;
    }

    @Entity
    @Value
    @With
    @Builder
    static class Shop {
        @Id
        Long id;

        @Version
        Long version;

        @NonNull
        Address address;

        @Singular
        List<String> tags;
    }

    @Test
    void anImmutableClassIsCopiedWithItsIdAndVersion() {
        Shop shop = Shop.builder().address(new Address("Oslo")).tag("a").tag("b").build();

        Shop saved = template.save(template.save(shop).withAddress(new Address("Bergen")));

        assertThat(shop.getId()).isNull();
        assertThat(saved.getVersion()).isOne();
        assertThat(template.findAll(Shop.class)).containsExactly(saved);
    }

    @Entity
    @Data
    @Builder
    @NoArgsConstructor
    @AllArgsConstructor
    static class Board {
        @Id
        private Long id;

        @Builder.Default
        private String title = "untitled";

        @Builder.Default
        private SortedSet<Integer> scores = new TreeSet<>(Comparator.reverseOrder());
    }

    @Test
    void aBuildersDefaultKeepsItsComparatorAndReplacesNoNull() {
        Board board = Board.builder().title(null).build();
        board.getScores().addAll(List.of(1, 3, 2));
        template.save(board);

        Board loaded = template.findAll(Board.class).get(0);

        assertThat(loaded).isEqualTo(board);
        assertThat(loaded.getScores()).containsExactly(3, 2, 1);
    }

    @Entity
    @Data
    @SuperBuilder
    @NoArgsConstructor
    abstract static class Animal {
        @Id
        private Long id;
    }

    @Entity
    @Data
    @SuperBuilder
    @NoArgsConstructor
    @EqualsAndHashCode(callSuper = true)
    static class Dog extends Animal {
        private boolean isGood;
    }

    @Test
    void aHierarchyWithSuperBuildersLoadsAsItsClasses() {
        Dog dog = template.save(Dog.builder().isGood(true).build());

        assertThat(template.findAll(Animal.class)).containsExactly(dog);
    }

    @Entity
    @Getter
    @RequiredArgsConstructor
    static class Page {
        @Id
        private Long id;

        private final URL address;
    }

    @Test
    void valuesAreMappedWithoutJackson() throws Exception {
        template.save(new Page(new URL("file:/index.html")));

        assertThat(ClassUtils.isPresent("tools.jackson.databind.JsonNode", null)).isFalse();
        assertThat(template.findAll(Page.class).get(0).getAddress()).hasToString("file:/index.html");
    }
}
