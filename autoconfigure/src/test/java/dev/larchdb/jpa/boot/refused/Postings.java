package dev.larchdb.jpa.boot.refused;

import dev.larchdb.jpa.boot.refused.Ledger.Posting;
import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.NativeQuery;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.query.Procedure;

public interface Postings extends JpaRepository<Posting, Long> {
    @Query(value = "select * from posting limit ?1", nativeQuery = true)
    List<Posting> first(int count);

    @NativeQuery("select max(amount) from posting")
    Long largest();

    @Procedure("close_year")
    void closeYear(int year);

    List<Posting> findByAmount(long least);
}
