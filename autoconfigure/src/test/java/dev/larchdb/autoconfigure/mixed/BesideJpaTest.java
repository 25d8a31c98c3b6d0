package dev.larchdb.autoconfigure.mixed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.larchdb.data.repository.support.SimpleLarchRepository;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.support.SimpleJpaRepository;
import org.springframework.transaction.annotation.Transactional;

@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.NONE,
        properties = {
            "larch.storage=memory",
            "spring.autoconfigure.exclude=",
            "spring.data.jdbc.repositories.enabled=false"
        })
class BesideJpaTest {
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import(Work.class)
    static class Application {}

    static class Work {
        @Transactional
        public void inTheDefault(Runnable work) {
            work.run();
        }

        @Transactional("larchTransactionManager")
        public void inLarch(Runnable work) {
            work.run();
        }
    }

    @Autowired
    Visits visits;

    @Autowired
    Payments payments;

    @Autowired
    Work work;

    @BeforeEach
    void clear() {
        visits.deleteAll();
        payments.deleteAll();
    }

    @Test
    void eachStoreClaimsTheRepositoriesOfItsOwnEntities() {
        assertThat(AopUtils.getTargetClass(visits)).isEqualTo(SimpleLarchRepository.class);
        assertThat(AopUtils.getTargetClass(payments)).isEqualTo(SimpleJpaRepository.class);
    }

    @Test
    void aPlainTransactionalCoversJpaOnly() {
        assertThatIllegalStateException().isThrownBy(() -> work.inTheDefault(this::writeBothAndFail));

        assertThat(payments.count()).isZero();
        assertThat(visits.count()).isOne();
    }

    @Test
    void larchsManagerByNameCoversLarchOnly() {
        assertThatIllegalStateException().isThrownBy(() -> work.inLarch(this::writeBothAndFail));

        assertThat(payments.count()).isOne();
        assertThat(visits.count()).isZero();
    }

    @Test
    void oneInsideTheOtherRollsBackBoth() {
        assertThatIllegalStateException()
                .isThrownBy(() -> work.inTheDefault(() -> work.inLarch(this::writeBothAndFail)));

        assertThat(payments.count() + visits.count()).isZero();
    }

    @Test
    void transactionalOnALarchRepositoryMeansLarchsManager() {
        assertThatIllegalStateException().isThrownBy(() -> visits.within(this::writeBothAndFail));

        assertThat(visits.count()).isZero();
    }

    private void writeBothAndFail() {
        visits.save(new Visit(null));
        payments.save(new Payment());
        throw new IllegalStateException("declined");
    }
}
