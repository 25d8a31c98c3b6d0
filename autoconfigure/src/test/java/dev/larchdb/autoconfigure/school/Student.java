package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import java.util.HashSet;
import java.util.Set;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

@Entity
class Student {
    @Id
    Long id;

    @Version
    Long version;

    @Indexed(unique = true)
    String email;

    @Link
    Set<Lecture> attends = new HashSet<>();

    @Link
    Lecture favourite;

    @Link
    Ref<Student> mentor;

    static Student of(String email, Lecture... lectures) {
        Student student = new Student();
        student.email = email;
        student.attends.addAll(Set.of(lectures));
        return student;
    }
}
