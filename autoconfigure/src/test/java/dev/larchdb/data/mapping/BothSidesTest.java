package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** Code that is written for JPA changes both sides of a link, and saves them one after the other. */
class BothSidesTest extends WithTemplate {
    @Entity
    static class Vet {
        @Id
        Long id;

        @Inverse("vet")
        List<Visit> visits = new ArrayList<>();

        void add(Visit visit) {
            visits.add(visit);
            visit.vet = this;
        }

        void remove(Visit visit) {
            visits.remove(visit);
            visit.vet = null;
        }
    }

    @Entity
    static class Visit {
        @Id
        Long id;

        @Version
        Integer version;

        String note;

        @Link
        Vet vet;
    }

    private final Vet vet = template.save(new Vet());
    private final Visit visit = template.save(new Visit());

    @Test
    void anObjectThatWasChangedToMatchStaysCurrent() {
        vet.add(visit);
        template.save(vet);
        visit.note = "booked";
        template.save(visit);
        assertThat(reload(visit).vet.id).isEqualTo(vet.id);

        Visit loaded = reload(visit);
        vet.remove(loaded);
        template.save(vet);
        template.save(loaded);

        assertThat(reload(visit)).extracting("vet", "note", "version").containsExactly(null, "booked", 3);
    }

    @Test
    void anObjectThatWouldUndoTheLinkIsStale() {
        vet.visits.add(visit);
        template.save(vet);

        assertThatThrownBy(() -> template.save(visit)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Test
    void anObjectThatWasStaleStaysSo() {
        Visit other = reload(visit);
        other.note = "theirs";
        template.save(other);

        vet.add(visit);
        template.save(vet);

        assertThatThrownBy(() -> template.save(visit)).isInstanceOf(OptimisticLockingFailureException.class);
    }

    @Test
    void aRollbackTakesTheVersionBack() {
        vet.add(visit);
        rolledBack(() -> template.save(vet));

        assertThat(visit.version).isZero();
    }
}
