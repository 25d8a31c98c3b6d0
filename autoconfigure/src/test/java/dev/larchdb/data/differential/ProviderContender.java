package dev.larchdb.data.differential;

import dev.larchdb.jpa.Provider;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.List;

/** Larch as a JPA provider, which reads the annotations that Hibernate reads. */
final class ProviderContender implements Contender {
    private final Provider.Unit unit = Provider.LARCH.open(Store.CLASSES);
    private final EntityManager em = unit.factory().createEntityManager();

    /** Runs a statement through any provider. */
    static List<?> run(Question question, EntityManager em, Runnable beforeRun) {
        Query query = em.createQuery(question.text());
        question.arguments().forEach((name, given) -> {
            Object argument = given instanceof Question.Key key ? em.find(key.type(), key.id()) : given;
            if (Character.isDigit(name.charAt(0))) {
                query.setParameter(Integer.parseInt(name), argument);
            } else {
                query.setParameter(name, argument);
            }
        });
        beforeRun.run();
        return question.modifies() ? List.of((long) query.executeUpdate()) : query.getResultList();
    }

    @Override
    public void begin() {
        em.getTransaction().begin();
    }

    @Override
    public void end(boolean commit) {
        if (commit) {
            em.getTransaction().commit();
        } else {
            em.getTransaction().rollback();
        }
    }

    @Override
    public void save(List<Store.Named> entities) {
        entities.forEach(em::persist);
        em.flush();
        em.clear();
    }

    @Override
    public Answer answer(Question question) {
        em.clear();
        return Answer.of(() -> run(question, em, () -> {}));
    }

    @Override
    public void close() {
        try (unit) {
            em.close();
        }
    }
}
