package dev.larchdb.jpa.boot.clinic;

import dev.larchdb.jpa.boot.clinic.Clinic.Pet;
import jakarta.persistence.LockModeType;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

public interface Pets extends JpaRepository<Pet, Long> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Pet findLockedById(long id);

    Page<Pet> called(String pattern, Pageable page);

    @Modifying
    @Query("update Pet p set p.visits = p.visits + 1 where p.id = :id")
    int visit(long id);
}
