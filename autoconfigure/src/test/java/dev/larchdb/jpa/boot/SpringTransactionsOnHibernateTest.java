package dev.larchdb.jpa.boot;

import dev.larchdb.jpa.boot.clinic.Clinic;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(
        classes = Clinic.class,
        properties = {
            Clinic.ALL_OF_BOOT,
            "larch.storage=memory",
            "spring.datasource.url=jdbc:h2:mem:clinic;LOCK_TIMEOUT=20000"
        })
class SpringTransactionsOnHibernateTest extends SpringTransactions {}
