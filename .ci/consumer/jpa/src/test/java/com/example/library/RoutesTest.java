package com.example.library;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@SpringBootTest
@AutoConfigureMockMvc
class RoutesTest {
    @Autowired
    MockMvcTester web;

    @Test
    void listsTheBooksOfAnAuthor() {
        assertThat(web.get().uri("/authors/1/books")).hasBodyTextEqualTo("[\"Emma\",\"Persuasion\"]");
    }

    @Test
    void keepsALoanWithoutASave() {
        assertThat(web.post().uri("/loans?title=Emma")).hasBodyTextEqualTo("8");
        assertThat(web.post().uri("/loans?title=Emma")).hasBodyTextEqualTo("9");
    }

    @Test
    void addsAnAuthorOnce() {
        assertThat(web.post().uri("/authors?name=Eliot&title=Romola")).hasBodyTextEqualTo("3");
        assertThat(web.post().uri("/authors?name=Eliot&title=Silas")).hasStatus(409);
        assertThat(web.get().uri("/authors/3/books")).hasBodyTextEqualTo("[\"Romola\"]");
    }
}
