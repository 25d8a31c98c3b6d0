package dev.larchdb.autoconfigure.school;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.autoconfigure.test.DataLarchTest;
import dev.larchdb.engine.LarchDatabase;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.transaction.AfterTransaction;
import tools.jackson.databind.json.JsonMapper;

@DataLarchTest
class SliceTest {
    @Autowired
    Students students;

    @Autowired
    Lectures lectures;

    @Test
    void findsStudentsByLecture() {
        Lecture botany = lectures.save(Lecture.of("Botany"));
        students.save(Student.of("a@example.org", botany));

        assertThat(students.findByAttendsTitle("Botany")).hasSize(1);
    }

    @AfterTransaction
    void eachTestIsRolledBack() {
        assertThat(students.count()).isZero();
    }

    @Test
    void theDatabaseIsInMemoryAlthoughTheApplicationNamesAPath(@Autowired LarchDatabase database) {
        assertThat(database.options().path()).isEmpty();
    }

    @Test
    void callbacksAreThereButServicesAndOtherAutoConfigurationsAreNot(@Autowired ApplicationContext context) {
        assertThat(students.save(Student.of("A@example.org")).email).isEqualTo("a@example.org");
        assertThat(context.getBeanNamesForType(Enrolment.class)).isEmpty();
        assertThat(context.getBeanNamesForType(JsonMapper.class)).isEmpty();
    }
}
