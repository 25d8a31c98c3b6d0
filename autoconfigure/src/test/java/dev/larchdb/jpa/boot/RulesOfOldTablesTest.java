package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.boot.scripted.Reader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class RulesOfOldTablesTest {
    @Test
    void theCopyNamesTheRulesThatNoAnnotationStates(CapturedOutput log) {
        Applications.around(Reader.class)
                .withPropertyValues(
                        "larch.jpa.copy-existing=true",
                        "spring.jpa.hibernate.ddl-auto=none",
                        "spring.sql.init.schema-locations=classpath:scripted/schema.sql")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(log.getAll()
                        .lines()
                        .filter(line -> line.startsWith("  - Reader"))
                        .map(line -> line.substring(4, line.indexOf(". "))))
                .containsExactlyInAnyOrder(
                        "Reader is unique by email",
                        "Reader is unique by last_name, parent_id",
                        "Reader.email is NOT NULL",
                        "Reader.lastName is compared without regard to case",
                        "Reader.fees is rounded to 2 places",
                        "Reader.sponsor has ON DELETE SET NULL",
                        "Reader.friends has ON DELETE CASCADE");
    }
}
