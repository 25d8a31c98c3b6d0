package dev.larchdb.autoconfigure.school;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.context.ApplicationContext;
import tools.jackson.databind.json.JsonMapper;

@JsonTest
class JsonSliceTest {
    @Autowired
    JsonMapper mapper;

    @Test
    void aLinkThatWasNeverSavedIsWrittenAsAnId() {
        Lecture botany = Lecture.of("Botany");
        botany.id = 7L;

        assertThat(mapper.writeValueAsString(Student.of("a@example.org", botany)))
                .contains("\"attends\":[7]");
    }

    @Test
    void anIdIsReadWithoutADatabase(@Autowired ApplicationContext context) {
        Student student = mapper.readValue("{\"favourite\": 7, \"mentor\": 3}", Student.class);

        assertThat(student.favourite.id).isEqualTo(7);
        assertThat(student.mentor.id()).isEqualTo(3L);
        assertThat(context.getBeanNamesForType(LarchDatabase.class)).isEmpty();
    }
}
