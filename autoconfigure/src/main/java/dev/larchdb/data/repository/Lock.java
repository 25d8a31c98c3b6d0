package dev.larchdb.data.repository;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has a repository's method lock the entities that it finds until the transaction ends, and read them as the latest commit
 * has left them. It waits for other transactions' locks, and a commit that changes one of the entities waits for its own.
 * Readers never wait.
 *
 * <p>It may mark a derived query, a {@link Query} that selects entities, or a redeclared {@code findById} or
 * {@code findAllById}. The call needs a transaction that can write. Make it before the transaction reads the entities in any
 * other way, since a change of what was read earlier is still a conflict.
 *
 * <p>A deadlock, or a wait longer than {@code larch.transactions.lock-timeout}, rolls the transaction back with a
 * {@link org.springframework.dao.PessimisticLockingFailureException}.
 */
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface Lock {}
