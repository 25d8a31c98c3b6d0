package dev.larchdb.sample;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.resilience.annotation.EnableResilientMethods;

/** Starts the store. Larch needs no configuration: it finds the entities and repositories below this package. */
@SpringBootApplication
@EnableResilientMethods
public class MusicStore {
    public static void main(String[] args) {
        SpringApplication.run(MusicStore.class, args);
    }
}
