package dev.larchdb.jpa.boot.misspelt;

import dev.larchdb.jpa.boot.refused.Ledger.Posting;
import java.util.List;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.Repository;

public interface Reports extends Repository<Posting, Long> {
    @Query("select function('soundex', p.amount) from Posting p")
    List<String> sounds();

    @Query("select p.sum from Posting p")
    List<Long> sums();
}
