package dev.larchdb.autoconfigure.school;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.data.annotation.Id;

@Entity
class Lecture {
    @Id
    Long id;

    String title;

    @Inverse("attends")
    Set<Student> attendedBy = new HashSet<>();

    @Link(owned = true)
    List<Handout> handouts = new ArrayList<>();

    static Lecture of(String title) {
        Lecture lecture = new Lecture();
        lecture.title = title;
        return lecture;
    }
}
