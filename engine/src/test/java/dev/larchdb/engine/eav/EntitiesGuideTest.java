package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The examples of the manual's page on entities. */
class EntitiesGuideTest extends EntityFixture {
    @Test
    void theExamplesWork() {
        EntityDefinition lecture = EntityDefinition.of("Lecture").with("title", Scalar.STRING);
        EntityDefinition student = EntityDefinition.of("Student")
                .with("email", Scalar.STRING)
                .with("attends", Link.toSet("Lecture").withInverse("attendedBy"))
                .withIndex(IndexDefinition.on("email").asUnique().ignoringCase());
        Schema.apply(db, List.of(lecture, student), Schema.UndeclaredIndexes.KEEP);

        db.write(tx -> {
            Entities entities = Entities.of(tx);
            entities.insert("Lecture", Map.of("id", 3, "title", "Botany"));
            Object id = entities.insert("Student", Map.of("email", "a@example.org"));
            entities.link("Student", id, "attends", 3);
        });

        long attending = db.read(s -> Entities.of(s).countLinks("Lecture", 3, "attendedBy"));
        assertThat(attending).isEqualTo(1);

        for (int start = 0; start < 2; start++) {
            db.write(tx -> {
                Schema schema = Schema.of(tx);
                if (schema.recordMigration("001-title-to-subject")) {
                    schema.renameAttribute("Lecture", "title", "subject");
                }
            });
        }
        assertThat(load("Lecture", 3)).isEqualTo(Map.of("subject", "Botany"));
    }
}
