package dev.larchdb.jpa.boot.refused;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.NamedNativeQuery;
import java.util.List;
import org.hibernate.Session;
import org.springframework.jdbc.core.JdbcTemplate;

/** An application that leans on SQL. */
public final class Ledger {
    private Ledger() {}

    @Entity(name = "Posting")
    @NamedNativeQuery(
            name = "Posting.findByAmount",
            query = "select * from posting where amount > ?1",
            resultClass = Posting.class)
    public static class Posting {
        @Id
        public Long id;

        public long amount;
    }

    public record Bookkeeper(EntityManager entities) {
        public List<?> sum() {
            return entities.createNativeQuery("select sum(amount) from posting").getResultList();
        }

        public void filter() {
            entities.unwrap(Session.class).enableFilter("open");
        }

        public void purge(JdbcTemplate jdbc) {
            jdbc.update("delete from posting");
        }
    }
}
