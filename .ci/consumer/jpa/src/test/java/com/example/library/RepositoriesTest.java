package com.example.library;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManagerFactory;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.jpa.test.autoconfigure.TestEntityManager;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.test.context.jdbc.Sql;

@DataJpaTest
class RepositoriesTest {
    @Autowired
    Authors authors;

    @Autowired
    Books books;

    @Autowired
    TestEntityManager entities;

    @Test
    void runsOnTheProviderThatTheBuildAskedFor(@Autowired EntityManagerFactory factory) {
        assertThat(factory.getMetamodel().getClass().getName())
                .startsWith(Boolean.getBoolean("larch.jpa.enabled") ? "dev.larchdb" : "org.hibernate");
    }

    @Test
    void hasTheRowsOfTheScript() {
        assertThat(authors.findByNameIgnoreCase("AUSTEN").orElseThrow().getJoined())
                .isEqualTo(Instant.parse("2020-01-02T03:04:05Z"));
        assertThat(books.titled("Emma").getVersion()).isEqualTo(3);
        assertThat(books.titled("Moby-Dick").getSubjects()).containsOnly("sea", "whales");
    }

    @Test
    void pagesAndFilters() {
        Page<Book> page = books.byAuthor("ust", PageRequest.of(0, 1, Sort.by("title").descending()));

        assertThat(page.getTotalElements()).isEqualTo(2);
        assertThat(page).extracting(Book::getTitle).containsExactly("Persuasion");
        assertThat(books.count((book, query, is) -> is.gt(book.get("loans"), 0))).isEqualTo(2);
    }

    @Test
    void cascadesAuditsAndRemovesOrphans() {
        Author author = entities.persistFlushFind(new Author("Eliot", "Romola", "Middlemarch"));
        assertThat(author.getId()).isGreaterThan(2);
        assertThat(author.getJoined()).isNotNull();

        author.getBooks().remove(0);

        assertThat(books.titled("Middlemarch")).isNull();
        assertThat(books.count()).isEqualTo(4);
    }

    @Test
    @Sql(statements = "update book set title = 'The Whale' where id = 3")
    void seesWhatItsOwnScriptDid() {
        assertThat(books.titled("The Whale").getSubjects()).hasSize(2);
    }
}
