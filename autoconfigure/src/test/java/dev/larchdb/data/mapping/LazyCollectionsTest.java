package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.callback.AfterLoadCallback;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.data.mapping.callback.EntityCallbacks;

class LazyCollectionsTest extends WithTemplate {
    @Entity
    static class Student {
        @Id
        Long id;

        @Link
        Set<Lecture> attends = new HashSet<>();

        @Link
        List<Lecture> wishes = new ArrayList<>();

        @Link
        Lecture favourite;
    }

    @Entity
    static class Lecture {
        @Id
        Long id;

        String title;

        @Inverse("attends")
        final Set<Student> attendedBy = new HashSet<>();

        @Inverse("wishes")
        Set<Student> wishedBy;

        @Inverse("favourite")
        List<Student> fans = new ArrayList<>();
    }

    private final Lecture a = template.save(new Lecture());
    private final Lecture b = template.save(new Lecture());
    private final Lecture c = template.save(new Lecture());
    private final Student student = template.save(new Student());

    private static List<Object> ids(Collection<?> links) {
        return ((LinkCollection<?>) links).ids();
    }

    @Test
    void changingEitherSideAndSavingItIsEnough() {
        student.attends.add(a);
        template.save(student);
        b.attendedBy.add(student);
        template.save(b);
        assertThat(ids(reload(student).attends)).containsExactly(a.id, b.id);
        assertThat(ids(reload(a).attendedBy)).containsExactly(student.id);

        a.attendedBy.remove(reload(student));
        template.save(a);
        assertThat(ids(reload(student).attends)).containsExactly(b.id);
    }

    @Test
    void savingAStaleLectureKeepsStudentsWhoEnrolledSince() {
        a.attendedBy.add(student);
        Lecture stale = reload(template.save(a));
        stale.attendedBy.clear();
        Student late = new Student();
        late.attends.add(a);
        template.save(late);

        template.save(stale);

        assertThat(ids(reload(a).attendedBy)).containsExactly(late.id);
    }

    @Test
    void aPlainCollectionStatesAllLinksButOnlyAddsInverses() {
        student.attends = Set.of(a, b);
        template.save(student);
        student.attends = Set.of(b, c);
        assertThat(ids(reload(template.save(student)).attends)).containsExactly(b.id, c.id);

        Lecture plain = new Lecture();
        plain.id = b.id;
        Student other = template.save(new Student());
        plain.attendedBy.add(other);
        assertThat(ids(template.save(plain).attendedBy)).containsExactly(student.id, other.id);

        student.attends = null;
        assertThat(ids(template.save(student).attends)).containsExactly(b.id, c.id);
        student.attends = Set.of();
        assertThat(reload(template.save(student)).attends).isEmpty();
    }

    @Test
    void anotherEntitysCollectionIsCopied() {
        student.attends.add(a);
        Student twin = new Student();
        twin.attends = template.save(student).attends;

        template.save(twin).attends.add(b);
        template.save(twin);

        assertThat(ids(student.attends)).containsExactly(a.id);
        assertThat(ids(reload(twin).attends)).containsExactly(a.id, b.id);
    }

    @Test
    void sizeContainsAndAddLoadNoMembers() {
        a.attendedBy.addAll(
                template.saveAll(Stream.generate(Student::new).limit(600).toList()));
        template.save(a);
        List<Student> loaded = new ArrayList<>();
        template.setEntityCallbacks(EntityCallbacks.create(new AfterLoadCallback<Student>() {
            @Override
            public Student onAfterLoad(Student entity) {
                loaded.add(entity);
                return entity;
            }
        }));

        long keys = keysReadBy(() -> {
            Lecture lecture = reload(a);
            assertThat(lecture.attendedBy.contains(student)).isFalse();
            assertThat(lecture.attendedBy.add(student)).isTrue();
            assertThat(lecture.attendedBy.add(student)).isFalse();
            assertThat(lecture.attendedBy.size()).isEqualTo(601);
            template.save(lecture);
        });

        assertThat(keys).isLessThan(30);
        assertThat(loaded).isEmpty();
        assertThat(reload(a).attendedBy.stream().map(each -> each.id).distinct())
                .hasSize(601);
    }

    @Test
    void aLazyLinkResolvesWhenItIsTouchedAndPinsNothing() {
        Lecture loaded = elsewhere(() -> reload(a));
        rolledBack(() -> {
            student.attends.add(a);
            template.save(student);
            assertThat(loaded.attendedBy).hasSize(1);
        });
        assertThat(loaded.attendedBy).isEmpty();

        template.save(student);
        Iterator<Student> walking = loaded.attendedBy.iterator();
        assertThat(walking.next()).isSameAs(loaded.attendedBy.iterator().next());
        assertThat(database.statistics().openSnapshots()).isZero();
    }

    @Test
    void linkingDifferentEntitiesToOneTargetNeverConflicts() {
        Student other = template.save(new Student());

        inTransaction(() -> {
            enrol(student);
            elsewhere(() -> enrol(other));
        });

        assertThat(ids(a.attendedBy)).isEqualTo(ids(a.fans)).containsExactly(student.id, other.id);
    }

    private Lecture enrol(Student who) {
        Lecture lecture = reload(a);
        lecture.attendedBy.add(who);
        lecture.fans.add(who);
        return template.save(lecture);
    }

    @Test
    void anInverseListRemovesAndALaterRollbackRemembersIt() {
        Student other = template.save(new Student());
        enrol(student);
        enrol(other);

        rolledBack(() -> {
            a.fans.remove(student);
            a.attendedBy.remove(other);
            template.save(a);
        });
        template.save(a);

        assertThat(reload(student).favourite).isNull();
        assertThat(ids(reload(a).fans)).containsExactly(other.id);
        assertThat(ids(reload(a).attendedBy)).containsExactly(student.id);
    }

    @Test
    void aMemberWhoseIdWasRolledBackIsLinkedUnderItsNextOne() {
        Lecture fresh = new Lecture();
        rolledBack(() -> {
            student.attends.add(template.save(fresh));
            student.wishes.add(fresh);
            template.save(student);
        });
        assertThat(student.attends.contains(fresh)).isTrue();

        template.save(fresh);
        Student loaded = reload(template.save(student));

        assertThat(ids(loaded.attends)).isEqualTo(ids(loaded.wishes)).containsExactly(fresh.id);
    }

    @Test
    void membersThatLinkBackPointToTheirHolder() {
        student.favourite = a;
        template.save(student);

        Lecture loaded = reload(a);

        assertThat(loaded.fans.get(0).favourite).isSameAs(loaded);
    }

    @Test
    void aListKeepsItsOrderAndDuplicates() {
        student.wishes = List.of(c, a, c);
        template.save(student).wishes.add(b);
        Student loaded = reload(template.save(student));
        assertThat(ids(loaded.wishes)).containsExactly(c.id, a.id, c.id, b.id);
        assertThat(loaded.wishes.get(3).id).isEqualTo(b.id);
        assertThat(loaded.wishes.lastIndexOf(c)).isEqualTo(2);
        assertThat(loaded.wishes).isEqualTo(student.wishes).hasSameHashCodeAs(student.wishes);
        assertThatThrownBy(() -> loaded.wishes.get(4)).isInstanceOf(IndexOutOfBoundsException.class);

        loaded.wishes.sort(Comparator.comparing(lecture -> lecture.id));

        assertThat(ids(reload(template.save(loaded)).wishes)).containsExactly(a.id, b.id, c.id, c.id);
    }

    @Test
    void savingAnEditedListKeepsChangesFromTheOtherSide() {
        student.wishes = List.of(a, b);
        template.save(student).wishes.add(0, b);
        c.wishedBy.add(student);
        a.wishedBy.remove(student);
        template.saveAll(List.of(a, c));

        assertThat(ids(reload(template.save(student)).wishes)).containsExactly(b.id, b.id, c.id);
    }

    @Test
    void changingBothSidesLinksOnce() {
        student.favourite = a;
        a.fans.add(student);
        student.wishes.add(a);
        a.wishedBy.add(student);

        template.save(student);
        assertThat(a.fans).hasSize(1);
        template.save(a);

        assertThat(ids(reload(a).fans)).containsExactly(student.id);
        assertThat(ids(reload(student).wishes)).containsExactly(a.id);
    }

    @Test
    void changingBothSidesOfAListLinksOnceWhicheverIsSavedFirst() {
        student.wishes.add(a);
        a.wishedBy.add(student);

        template.save(a);
        template.save(student);

        assertThat(ids(reload(student).wishes)).containsExactly(a.id);
    }

    @Test
    void deletingAnEntityUnlinksItEverywhere() {
        student.attends = Set.of(a, b);
        student.wishes = List.of(a, b, a);
        student.favourite = a;
        template.save(student);

        template.delete(a);

        assertThat(ids(student.attends)).isEqualTo(ids(student.wishes)).containsExactly(b.id);
        assertThat(reload(student).favourite).isNull();
    }

    @Test
    void anUnsavedDeletedOrNullMemberNamesTheProperty() {
        Student unsaved = new Student();
        a.attendedBy.add(unsaved);
        assertThatThrownBy(() -> template.save(a))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Lecture.attendedBy");

        template.save(unsaved);
        assertThat(a.attendedBy.contains(reload(unsaved))).isTrue();
        template.delete(unsaved);
        assertThatThrownBy(() -> template.save(a))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Lecture.attendedBy");
        assertThatThrownBy(() -> student.wishes.add(null)).hasMessageContaining("Student.wishes");
    }

    @Entity
    record Syllabus(@Id Long id, @Link List<Ref<Lecture>> lectures) {}

    @Test
    void aCollectionOfRefsLinksByIdAlone() {
        Syllabus saved = template.save(new Syllabus(null, List.of(Ref.of(Lecture.class, b.id), Ref.of(a))));

        assertThat(reload(saved).lectures())
                .containsExactly(Ref.of(b), Ref.of(a))
                .noneMatch(Ref::isLoaded);
        assertThat(saved.lectures().get(0).get().id).isEqualTo(b.id);
    }

    @Test
    void anEntityOfThePastResolvesItsLinksInThatPast() {
        a.title = "then";
        student.attends.add(a);
        template.saveAll(List.of(a, student));
        Syllabus syllabus = template.save(new Syllabus(null, List.of(Ref.of(a))));
        LarchTemplate past = template.asOf(lastCommit());
        Instant time = database.history().commit(lastCommit()).time();
        Student then = past.findById(Student.class, student.id).orElseThrow();
        template.delete(a);

        inTransaction(() ->
                assertThat(then.attends).extracting(lecture -> lecture.title).containsExactly("then"));
        assertThat(past.findById(Syllabus.class, syllabus.id())
                        .orElseThrow()
                        .lectures()
                        .get(0)
                        .get()
                        .title)
                .isEqualTo("then");
        assertThat(template.asOf(time).count(Syllabus.class)).isEqualTo(1);
        assertThat(template.asOf(time.minusSeconds(3600)).count(Syllabus.class)).isZero();
        assertThat(template.asOf(0).findAll(Student.class)).isEmpty();
        assertThatThrownBy(() -> past.save(then)).isInstanceOf(InvalidDataAccessApiUsageException.class);
    }

    @Test
    void savingAnEntityOfThePastRestoresItsLinks() {
        student.attends.add(a);
        template.save(student);
        Student then =
                template.asOf(lastCommit()).findById(Student.class, student.id).orElseThrow();
        student.attends = Set.of(b);
        template.save(student);

        assertThat(ids(reload(template.save(then)).attends)).containsExactly(a.id);
    }
}
