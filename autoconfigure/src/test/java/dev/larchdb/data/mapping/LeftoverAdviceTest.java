package dev.larchdb.data.mapping;

import static dev.larchdb.data.annotation.Cascade.DELETE;
import static dev.larchdb.data.annotation.Cascade.SAVE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import jakarta.persistence.CascadeType;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.annotation.Id;

/** The warning of a JPA annotation that was left names its counterpart, and ends when that is in place. */
@ExtendWith(OutputCaptureExtension.class)
class LeftoverAdviceTest extends WithTemplate {
    @Entity
    record Leaf(@Id Long id) {}

    @Entity
    static class Halfway {
        @Id
        Long id;

        @Link(cascade = SAVE)
        @OneToMany(cascade = CascadeType.ALL)
        @OrderBy("id")
        List<Leaf> leaves;

        @Link(cascade = {SAVE, DELETE})
        @OneToMany(orphanRemoval = true)
        List<Leaf> orphans;
    }

    @Entity
    static class Done {
        @Id
        Long id;

        @Link(
                cascade = {SAVE, DELETE},
                orderBy = "id")
        @OneToMany(cascade = CascadeType.ALL)
        @OrderBy("id")
        List<Leaf> leaves;
    }

    @Test
    void whatHasItsCounterpartIsNotListed(CapturedOutput output) {
        start(Halfway.class, Done.class);

        assertThat(output)
                .contains(
                        "Halfway.leaves: @OneToMany(cascade) @OrderBy(value)",
                        "Halfway.orphans: @OneToMany(orphanRemoval)")
                .contains("the cascade and orderBy of @Link or @Inverse", "@Link(owned = true) for orphanRemoval")
                .doesNotContain("Done.leaves");
    }
}
