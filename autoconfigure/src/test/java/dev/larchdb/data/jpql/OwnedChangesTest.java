package dev.larchdb.data.jpql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import dev.larchdb.data.mapping.callback.BeforeDeleteCallback;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Id;
import org.springframework.data.mapping.callback.EntityCallbacks;

/** What updates and deletes do to owned entities, required links and callbacks. */
class OwnedChangesTest {
    @Entity
    record Payer(@Id Long id) {}

    @Entity
    record Receipt(@Id Long id) {}

    @Entity
    static class Bill {
        @Id
        Long id;

        @Link(required = true)
        Payer payer;

        @Link(owned = true)
        Receipt receipt = new Receipt(null);

        @Link(owned = true)
        List<Charge> charges = new ArrayList<>(List.of(new Charge(), new Charge()));
    }

    @Entity
    static class Charge {
        @Id
        Long id;

        @Inverse("charges")
        Bill bill;
    }

    static class Witness implements BeforeConvertCallback<Bill>, BeforeDeleteCallback<Bill> {
        final List<String> seen = new ArrayList<>();

        @Override
        public Bill onBeforeConvert(Bill bill) {
            seen.add("save");
            return bill;
        }

        @Override
        public Bill onBeforeDelete(Bill bill) {
            seen.add("delete");
            return bill;
        }
    }

    private final LarchDatabase database = LarchDatabase.inMemory();
    private final LarchTemplate template = new LarchTemplate(database);
    private final Payer payer = template.save(new Payer(null));
    private final Bill first = newBill();
    private final Bill second = newBill();

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aDeleteTakesOwnedEntitiesAlongAndCountsOnlyTheSelected() {
        assertThat(change("delete from Bill where id = " + first.id)).isOne();

        assertThat(count("Charge")).isEqualTo(2);
        assertThat(count("Receipt")).isOne();
    }

    @Test
    void anOwnedEntityThatIsDeletedLeavesItsOwner() {
        change("delete from Charge c where c.bill.id = " + first.id);

        assertThat(template.jpql("select size(b.charges) from Bill b order by b.id")
                        .list())
                .containsExactly(0, 2);
    }

    @Test
    void anUpdateDeletesTheOwnedEntityThatItTakesOut() {
        change("update Bill set receipt = null where id = " + first.id);

        assertThat(template.jpql("from Receipt").list()).containsExactly(second.receipt);
    }

    @Test
    void aRequiredLinkIsNeitherEmptiedNorLeftWithoutItsTarget() {
        for (String statement : List.of("delete from Payer", "update Bill set payer = null")) {
            assertThatThrownBy(() -> change(statement))
                    .isInstanceOf(DataIntegrityViolationException.class)
                    .hasMessageContaining("Bill.payer is required");
        }

        assertThat(template.jpql("select b.payer.id from Bill b").list()).containsExactly(payer.id(), payer.id());
    }

    @Test
    void anUpdateOfAnInverseIsRefusedAsSuch() {
        assertThatThrownBy(() -> change("update Charge c set c.bill = null"))
                .hasMessageContaining("c.bill, which is the inverse of a link");
    }

    @Test
    void statementsRunNoCallbackWhereASaveAndACriteriaDeleteDo() {
        Witness witness = new Witness();
        template.setEntityCallbacks(EntityCallbacks.create(witness));

        change("update Bill set receipt = null");
        change("delete from Bill where id = " + first.id);
        assertThat(witness.seen).isEmpty();

        newBill();
        template.query(Bill.class).delete();
        assertThat(witness.seen).containsExactly("save", "delete", "delete");
    }

    private Bill newBill() {
        Bill bill = new Bill();
        bill.payer = payer;
        return template.save(bill);
    }

    private long change(String statement) {
        return template.jpql(statement).update();
    }

    private long count(String entity) {
        return template.jpql("from " + entity).count();
    }
}
