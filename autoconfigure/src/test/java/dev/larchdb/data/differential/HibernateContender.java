package dev.larchdb.data.differential;

import java.util.ArrayList;
import java.util.List;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** Hibernate on an H2 database in memory. One that is opened empties the one before, since starting Hibernate is slow. */
final class HibernateContender implements Contender {
    private static final List<String> SENT = new ArrayList<>();
    private static final SessionFactory FACTORY = start();

    private final Session session;

    HibernateContender() {
        FACTORY.getSchemaManager().truncate();
        session = FACTORY.openSession();
    }

    private static SessionFactory start() {
        Configuration configuration = new Configuration()
                .setProperty("jakarta.persistence.jdbc.url", "jdbc:h2:mem:differential;DB_CLOSE_DELAY=-1")
                .setProperty("jakarta.persistence.validation.mode", "none")
                .setProperty("hibernate.hbm2ddl.auto", "create");
        configuration.setStatementInspector(sql -> {
            SENT.add(sql);
            return sql;
        });
        Store.CLASSES.forEach(configuration::addAnnotatedClass);
        return configuration.buildSessionFactory();
    }

    @Override
    public void begin() {
        session.beginTransaction();
    }

    @Override
    public void end(boolean commit) {
        // A refused statement has doomed Hibernate's transaction, though not H2's.
        if (commit) {
            session.doWork(java.sql.Connection::commit);
        }
        session.getTransaction().rollback();
    }

    @Override
    public void save(List<Store.Named> entities) {
        entities.forEach(session::persist);
        session.flush();
        session.clear();
    }

    @Override
    public Answer answer(Question question) {
        session.clear();
        return Answer.of(() -> ProviderContender.run(question, session, SENT::clear));
    }

    /** Returns the first SQL that the last statement became. */
    String sql() {
        return SENT.get(0);
    }

    @Override
    public void close() {
        session.close();
    }
}
