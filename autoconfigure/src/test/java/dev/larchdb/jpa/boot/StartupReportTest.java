package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.boot.misspelt.Reports;
import dev.larchdb.jpa.boot.refused.Ledger;
import dev.larchdb.jpa.boot.refused.Postings;
import dev.larchdb.jpa.boot.unmapped.Account;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.jdbc.support.JdbcTransactionManager;

@ExtendWith(OutputCaptureExtension.class)
class StartupReportTest {
    private final ApplicationContextRunner ledger =
            Applications.around(Ledger.class).withBean(Ledger.Bookkeeper.class);

    @EntityScan(basePackageClasses = {Ledger.class, Account.class})
    static class WithAccounts {}

    @Test
    void listsRefusedMappingsAndAllSqlAtOnce() {
        ledger.withUserConfiguration(WithAccounts.class)
                .withPropertyValues(
                        "spring.jpa.mapping-resources=clinic/entities.xml",
                        "spring.jpa.properties.hibernate.tenant_identifier_resolver=x.Tenants")
                .run(context -> {
                    FailureAnalysis report = analysis(context.getStartupFailure());

                    assertThat(report.getDescription())
                            .contains("SQLRestriction", "Account.twice", "Formula")
                            .contains("Postings.first(int) is a native query", "Postings.largest() is a native query")
                            .contains("Postings.closeYear(int) calls a stored procedure")
                            .contains(
                                    "Posting.findByAmount",
                                    "JdbcTemplate",
                                    "entities.xml has <entity>",
                                    "tenant_identifier_resolver")
                            .contains("both would be stored as Account");
                    assertThat(report.getAction()).contains("larch.jpa.native-queries=fail-when-called");
                });
    }

    @Test
    void listsEveryQueryThatCannotRunAndAForeignTransactionManager() {
        ledger.withInitializer(context -> AutoConfigurationPackages.register(
                        (BeanDefinitionRegistry) context, Reports.class.getPackageName()))
                .withBean(
                        "transactionManager",
                        JdbcTransactionManager.class,
                        JdbcTransactionManager::new,
                        it -> it.setLazyInit(true))
                .withPropertyValues("larch.jpa.native-queries=fail-when-called")
                .run(context -> assertThat(analysis(context.getStartupFailure()).getDescription())
                        .contains("Reports.sounds()", "soundex", "Reports.sums()", "JdbcTransactionManager"));
    }

    @Test
    void nativeQueriesMayFailOnlyWhenCalled(CapturedOutput log) {
        ledger.withPropertyValues("larch.jpa.native-queries=fail-when-called").run(context -> {
            Postings postings = context.getBean(Postings.class);

            assertThat(postings.count()).isZero();
            for (Runnable call :
                    List.<Runnable>of(() -> postings.first(1), postings::largest, () -> postings.findByAmount(1))) {
                assertThatThrownBy(call::run).hasMessageContaining("SQL");
            }
        });

        assertThat(log.getOut())
                .contains("larch.jpa.copy-existing=true")
                .contains(
                        "Postings.first(int)",
                        "still see the old database",
                        "Move these to JPA: " + Ledger.Bookkeeper.class.getName())
                .contains(
                        "Bookkeeper.sum calls EntityManager.createNativeQuery",
                        "Bookkeeper.filter uses Hibernate's own API");
    }

    private static FailureAnalysis analysis(Throwable failure) {
        return SpringFactoriesLoader.forDefaultResourceLocation()
                .load(FailureAnalyzer.class, (type, name, error) -> {})
                .stream()
                .filter(analyzer -> analyzer.getClass().getName().startsWith("dev.larchdb"))
                .map(analyzer -> analyzer.analyze(failure))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new AssertionError("No report", failure));
    }
}
