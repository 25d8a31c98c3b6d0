package dev.larchdb.autoconfigure.school;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.LarchJacksonAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import tools.jackson.databind.json.JsonMapper;

@JsonTest(properties = "larch.storage=memory")
@ImportAutoConfiguration({LarchAutoConfiguration.class, LarchJacksonAutoConfiguration.class})
class JsonSliceTest {
    @Test
    void aLinkThatWasNeverSavedIsWrittenAsAnId(@Autowired JsonMapper mapper) {
        Lecture botany = Lecture.of("Botany");
        botany.id = 7L;

        assertThat(mapper.writeValueAsString(Student.of("a@example.org", botany)))
                .contains("\"attends\":[7]");
    }
}
