package dev.larchdb.jpa.query;

import dev.larchdb.jpa.query.Library.*;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.io.ClassPathResource;

/** JPQL over the mappings that only JPA has. */
@SuppressWarnings("JavaUtilDate")
class MappedStatementsTest {
    @TestFactory
    Stream<DynamicTest> eachStatementGivesHibernatesResult() throws IOException {
        return new ClassPathResource("mappings.jpql", getClass())
                .getContentAsString(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line ->
                        Both.agreeing(line, em -> run(line.replace("Library$", Library.class.getName() + "$"), em)));
    }

    private static Object run(String text, EntityManager em) {
        Query query = em.createQuery(text);
        query.getParameters()
                .forEach(parameter -> query.setParameter(parameter.getName(), argument(parameter.getName(), em)));
        if (!text.startsWith("select")) {
            return List.of(query.executeUpdate(), Both.contents(em));
        }
        List<?> results = query.getResultList();
        return text.contains("order by") ? new Outcome.InOrder(results) : results;
    }

    private static Object argument(String name, EntityManager em) {
        return switch (name) {
            case "status" -> Status.LOST;
            case "statuses" -> List.of(Status.LOST, Status.ORDERED);
            case "level" -> Level.EASY;
            case "truth" -> true;
            case "letter" -> 'C';
            case "token" -> new UUID(0, 3);
            case "moment" ->
                new Date(java.sql.Timestamp.valueOf("2023-03-06 00:00:00").getTime());
            case "size" -> new Size(11, 20);
            case "book" -> em.find(Book.class, 2L);
            case "author" -> em.find(Author.class, 2L);
            case "country" -> em.find(Country.class, "no");
            case "loan" -> em.find(Loan.class, new LoanId(2L, 1));
            case "copyId" -> new CopyId(1L, 1);
            case "copyIds" -> List.of(new CopyId(2L, 0), new CopyId(9L, 9));
            default -> null;
        };
    }
}
