package com.example.library;

import java.util.List;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Routes {
    private final Authors authors;
    private final Desk desk;

    Routes(Authors authors, Desk desk) {
        this.authors = authors;
        this.desk = desk;
    }

    @GetMapping("/authors/{author}/books")
    List<String> titles(@PathVariable Author author) {
        return author.getBooks().stream().map(Book::getTitle).toList();
    }

    @PostMapping("/authors")
    long add(@RequestParam String name, @RequestParam String title) {
        return authors.save(new Author(name, title)).getId();
    }

    @PostMapping("/loans")
    int lend(@RequestParam String title) {
        return desk.lend(title);
    }

    @ExceptionHandler(DataIntegrityViolationException.class)
    @ResponseStatus(HttpStatus.CONFLICT)
    void taken() {}
}
