package dev.larchdb.autoconfigure.test;

import dev.larchdb.jpa.internal.copy.ExistingData;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.test.context.jdbc.Sql.ExecutionPhase;
import org.springframework.test.context.jdbc.SqlGroup;
import org.springframework.test.context.jdbc.SqlMergeMode;
import org.springframework.test.context.jdbc.SqlScriptsTestExecutionListener;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.springframework.test.context.transaction.TestTransaction;

/**
 * Makes {@link Sql} work where Larch is the JPA provider. The scripts run on the SQL database, and Larch's entities are then
 * replaced with its rows. Two listeners stand on either side of the one that runs the scripts. Spring calls them in
 * reverse after a test, so whichever comes first begins the relay, and the other ends it.
 */
abstract class SqlScriptRelay extends AbstractTestExecutionListener {
    private static final String RELAY = SqlScriptRelay.class.getName();

    static final class Outer extends SqlScriptRelay {
        @Override
        public int getOrder() {
            return SqlScriptsTestExecutionListener.ORDER - 1;
        }
    }

    static final class Inner extends SqlScriptRelay {
        @Override
        public int getOrder() {
            return SqlScriptsTestExecutionListener.ORDER + 1;
        }
    }

    @Override
    public void beforeTestClass(TestContext test) {
        pass(test, ExecutionPhase.BEFORE_TEST_CLASS, ofClass(test));
    }

    @Override
    public void beforeTestMethod(TestContext test) {
        pass(test, ExecutionPhase.BEFORE_TEST_METHOD, ofMethod(test));
    }

    @Override
    public void afterTestMethod(TestContext test) {
        pass(test, ExecutionPhase.AFTER_TEST_METHOD, ofMethod(test));
    }

    @Override
    public void afterTestClass(TestContext test) {
        pass(test, ExecutionPhase.AFTER_TEST_CLASS, ofClass(test));
    }

    private void pass(TestContext test, ExecutionPhase phase, List<Set<Sql>> scripts) {
        boolean before = phase == ExecutionPhase.BEFORE_TEST_CLASS || phase == ExecutionPhase.BEFORE_TEST_METHOD;
        boolean first = before == this instanceof Outer;
        if (test.removeAttribute(RELAY) instanceof ExistingData.Relay begun) {
            // One that the first listener finds was left by a script that failed.
            try (begun) {
                if (!first && (before || !isRolledBack())) {
                    begun.carryOver();
                }
            }
        }
        if (first && scripts.stream().flatMap(Set::stream).anyMatch(sql -> sql.executionPhase() == phase)) {
            test.setAttribute(RELAY, begin(test));
        }
    }

    private static ExistingData.@Nullable Relay begin(TestContext test) {
        String bean = "larchJpaExistingData";
        return test.getApplicationContext().containsBean(bean)
                ? test.getApplicationContext().getBean(bean, ExistingData.class).relay(isRolledBack())
                : null;
    }

    private static boolean isRolledBack() {
        return TestTransaction.isActive() && TestTransaction.isFlaggedForRollback();
    }

    private static List<Set<Sql>> ofClass(TestContext test) {
        return List.of(TestContextAnnotationUtils.getMergedRepeatableAnnotations(test.getTestClass(), Sql.class));
    }

    private static List<Set<Sql>> ofMethod(TestContext test) {
        AnnotatedElement method = test.getTestMethod();
        Set<Sql> own = AnnotatedElementUtils.getMergedRepeatableAnnotations(method, Sql.class, SqlGroup.class);
        if (own.isEmpty()) {
            return ofClass(test);
        }
        SqlMergeMode mode = AnnotatedElementUtils.findMergedAnnotation(method, SqlMergeMode.class);
        if (mode == null) {
            mode = TestContextAnnotationUtils.findMergedAnnotation(test.getTestClass(), SqlMergeMode.class);
        }
        return mode != null && mode.value() == SqlMergeMode.MergeMode.MERGE
                ? List.of(own, ofClass(test).get(0))
                : List.of(own);
    }
}
