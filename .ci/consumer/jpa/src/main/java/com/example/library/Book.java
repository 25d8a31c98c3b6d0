package com.example.library;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import java.util.HashSet;
import java.util.Set;

@Entity
public class Book {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private Long id;

    @Version
    private int version;

    @Column(nullable = false)
    private String title;

    private int loans;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    private Author author;

    @ElementCollection
    @Column(name = "subject")
    private Set<String> subjects = new HashSet<>();

    protected Book() {}

    Book(Author author, String title) {
        this.author = author;
        this.title = title;
    }

    public int lend() {
        return ++loans;
    }

    public int getVersion() {
        return version;
    }

    public String getTitle() {
        return title;
    }

    public Set<String> getSubjects() {
        return subjects;
    }
}
