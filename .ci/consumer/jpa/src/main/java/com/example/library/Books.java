package com.example.library;

import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.JpaSpecificationExecutor;
import org.springframework.data.jpa.repository.Query;

public interface Books extends JpaRepository<Book, Long>, JpaSpecificationExecutor<Book> {
    @Query("select b from Book b where b.title = :title")
    Book titled(String title);

    @Query("select b from Book b join b.author a where a.name like %:part%")
    Page<Book> byAuthor(String part, Pageable page);
}
