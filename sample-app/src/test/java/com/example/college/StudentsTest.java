package com.example.college;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.test.DataLarchTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.DuplicateKeyException;

@DataLarchTest
class StudentsTest {
    @Autowired
    Students students;

    @Autowired
    Lectures lectures;

    @Test
    void savingAStudentFillsBothSidesOfTheLink() {
        Student ada = new Student("ada@example.org");
        ada.attends.add(lectures.findById(1L).orElseThrow());
        students.save(ada);

        assertThat(students.findByAttendsTitle("Botany")).hasSize(1);
        assertThat(lectures.findById(1L).orElseThrow().attendedBy)
                .extracting(student -> student.email)
                .containsExactly("ada@example.org");
    }

    @Test
    void anEmailBelongsToOneStudent() {
        students.save(new Student("ada@example.org"));

        assertThatThrownBy(() -> students.save(new Student("ada@example.org")))
                .isInstanceOf(DuplicateKeyException.class);
    }
}
