package dev.larchdb.jpa.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.util.List;
import org.junit.jupiter.api.Test;

class StaticMetamodelTest extends OnBothProviders {
    @Override
    protected List<Class<?>> classes() {
        return List.of(Memo.class);
    }

    @Test
    void itsAttributesQueriesAndGraphsCanBeUsed() {
        store(new Memo());

        tx(em -> {
            CriteriaQuery<Long> ids = em.getCriteriaBuilder().createQuery(Long.class);
            Root<Memo> memo = ids.from(Memo_.class_);
            ids.select(memo.get(Memo_.id)).where(memo.get(Memo_.text).equalTo("hello"));

            assertThat(em.createQuery(ids).getResultList()).containsExactly(1L);
            assertThat(em.createQuery(Memo_._Memo_texts_).getResultList()).containsExactly("hello");
            assertThat(em.find(Memo_._Memo_whole, 1L).text).isEqualTo("hello");
        });
    }
}
