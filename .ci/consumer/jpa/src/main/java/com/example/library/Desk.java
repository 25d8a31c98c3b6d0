package com.example.library;

import jakarta.transaction.Transactional;
import org.springframework.boot.CommandLineRunner;
import org.springframework.stereotype.Service;

@Service
public class Desk implements CommandLineRunner {
    private final Books books;

    Desk(Books books) {
        this.books = books;
    }

    @Transactional
    public int lend(String title) {
        return books.titled(title).lend();
    }

    /** Lends the books whose titles are arguments of the program. */
    @Override
    @Transactional
    public void run(String... arguments) {
        for (String title : arguments) {
            if (!title.startsWith("--")) {
                System.out.println(title + " has " + lend(title) + " loans");
            }
        }
    }
}
