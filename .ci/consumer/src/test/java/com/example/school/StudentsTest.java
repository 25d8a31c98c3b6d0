package com.example.school;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.test.DataLarchTest;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.template.LarchTemplate;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Transient;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** The test slice, and the parts of Spring Data on which Larch builds. */
@DataLarchTest
class StudentsTest {
    @Autowired
    Roll students;

    @BeforeEach
    void enrol() {
        students.saveAll(List.of(student("c@example.org"), student("a@example.org"), student("b@example.org")));
    }

    @Test
    void pagesAndWindowsFollowTheSort() {
        assertThat(students.findAll(PageRequest.of(1, 2, Sort.by("email"))))
                .extracting(each -> each.email)
                .containsExactly("c@example.org");

        Window<Student> first = students.findFirst2ByOrderByEmail(ScrollPosition.keyset());
        assertThat(students.findFirst2ByOrderByEmail(first.positionAt(1)))
                .extracting(each -> each.email)
                .containsExactly("c@example.org");
    }

    @Test
    void resultsAreProjected() {
        assertThat(students.findByEmailStartingWith("a", Address.class)).containsExactly(new Address("a@example.org"));
        assertThat(students.findByEmailStartingWith("b", HasEmail.class))
                .extracting(HasEmail::getEmail)
                .containsExactly("b@example.org");
    }

    @Test
    void anExampleFindsItsLike() {
        assertThat(students.count(Example.of(student("b@example.org")))).isEqualTo(1);
    }

    @Test
    void aDuplicateIsOneOfSpringsExceptions() {
        assertThatThrownBy(() -> students.save(student("a@example.org"))).isInstanceOf(DuplicateKeyException.class);
    }

    @Test
    void aRecordIsMadeFromNullsAndWithoutItsTransientPart(@Autowired LarchTemplate template) {
        template.save(new Room(7L, null, 12));

        assertThat(template.findById(Room.class, 7L)).contains(new Room(7L, null, 0));
    }

    private static Student student(String email) {
        Student student = new Student();
        student.email = email;
        return student;
    }

    @Entity
    record Room(@Id Long id, String name, @Transient int present) {}

    record Address(String email) {}

    interface HasEmail {
        String getEmail();
    }
}
