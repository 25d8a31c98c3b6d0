package dev.larchdb.data.template;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.structure.BinaryLargeObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.data.annotation.Id;

/** Runs the examples of the manual's pages on mapping and on schema changes. */
class ManualExamplesTest extends WithTemplate {
    record Address(String street, String city) {}

    @Entity
    @CompositeIndex({"name", "address.city"})
    static class Student {
        @Id
        Long id;

        @Indexed(unique = true, ignoreCase = true)
        String email;

        String name;
        Address address;

        @Link
        Set<Lecture> attends = new HashSet<>();
    }

    @Entity
    static class Lecture {
        @Id
        Long id;

        String title;

        @Inverse("attends")
        Set<Student> attendedBy = new HashSet<>();
    }

    @Test
    void linksAndIdsSurviveARestart(@TempDir Path directory) {
        long deleted;
        try (LarchDatabase onDisk = LarchDatabase.open(directory)) {
            LarchTemplate template = new LarchTemplate(onDisk);
            Lecture lecture = template.save(new Lecture());
            Student student = new Student();
            student.attends.add(lecture);
            template.save(student);

            assertThat(lecture.attendedBy.size()).isEqualTo(1);
            deleted = template.save(new Lecture()).id;
            template.deleteById(Lecture.class, deleted);
        }
        try (LarchDatabase onDisk = LarchDatabase.open(directory)) {
            LarchTemplate template = new LarchTemplate(onDisk);
            assertThat(template.findAll(Lecture.class).get(0).attendedBy).hasSize(1);
            assertThat(template.save(new Lecture()).id).isGreaterThan(deleted);
        }
    }

    @Entity
    record Album(
            @Id Long id,
            BinaryLargeObject cover,
            @Inverse("album") Set<Track> tracks) {}

    @Entity
    record Track(
            @Id Long id, String name, @Link(required = true) Ref<Album> album) {}

    @Test
    void recordsLinkThroughRefsAndHoldLargeObjects() throws IOException {
        InputStream upload = new ByteArrayInputStream(new byte[3]);

        Album album = template.save(new Album(7L, null, null));
        album.cover().copyFrom(upload);
        Track track = template.save(new Track(null, "Intro", Ref.of(Album.class, 7L)));

        assertThat(track.album().get().cover().length()).isEqualTo(3);
    }

    @Entity(name = "Course")
    record EarlierLecture(@Id Long id, String name, String room) {}

    static class Migrations {
        @Bean
        @Order(1)
        Migration coursesBecomeLectures() {
            return Migration.of("courses-become-lectures", context -> {
                context.renameEntity("Course", "Lecture");
                context.renameAttribute("Lecture", "name", "title");
                context.dropAttribute("Lecture", "room");
            });
        }

        @Bean
        @Order(2)
        Migration titlesAreStripped() {
            return Migration.of("strip-titles", context -> {
                for (Lecture lecture : context.template().findAll(Lecture.class)) {
                    lecture.title = lecture.title.strip();
                    context.template().save(lecture);
                }
            });
        }
    }

    @Test
    void migrationsAreBeans() {
        template.save(new EarlierLecture(1L, " Logic ", "B2"));

        try (var beans = new AnnotationConfigApplicationContext(Migrations.class)) {
            List<Migration> migrations =
                    beans.getBeanProvider(Migration.class).orderedStream().toList();

            assertThat(start(migrations, Lecture.class).findAll(Lecture.class).get(0).title)
                    .isEqualTo("Logic");
        }
    }
}
