package dev.larchdb.jpa.boot.clinic;

import dev.larchdb.jpa.boot.clinic.Clinic.Owner;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.JpaSpecificationExecutor;
import org.springframework.data.jpa.repository.Query;

public interface Owners extends JpaRepository<Owner, Long>, JpaSpecificationExecutor<Owner> {
    List<Owner> findByName(String name);

    @Query("select distinct o from Owner o join o.pets p where p.name like %:part%")
    Page<Owner> withPet(String part, Pageable page);
}
