package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** Commit 1 is the schema, 2 adds an author and three books, and 3 changes the price of book 1. */
final class Library {
    private Library() {}

    static Path create(Path directory) {
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            db.write(tx -> Schema.of(tx)
                    .define(
                            EntityDefinition.of("Author").with("name", Scalar.STRING),
                            EntityDefinition.of("Book")
                                    .with("title", Scalar.STRING)
                                    .with("price", Scalar.DECIMAL)
                                    .with("printed", Scalar.DATE)
                                    .with("author", Link.toOne("Author").withInverse("books"))
                                    .withIndex(IndexDefinition.on("title").asUnique()),
                            EntityDefinition.of("Shelf")
                                    .with(
                                            "label",
                                            new ValueType.Embedded(
                                                    Map.of("inner", new ValueType.Enclosing(0), "n", Scalar.INT)))
                                    .with("extra", Scalar.ANY),
                            EntityDefinition.of("Vitrine").withParent("Shelf").with("locked", Scalar.BOOLEAN)));
            db.write(tx -> {
                Entities entities = Entities.of(tx);
                entities.insert("Author", Map.of("id", 1L, "name", "Undset"));
                entities.insert(
                        "Book",
                        Map.of(
                                "id",
                                1L,
                                "title",
                                "Kransen",
                                "price",
                                new BigDecimal("9.50"),
                                "printed",
                                LocalDate.of(1920, 1, 31),
                                "author",
                                1L));
                entities.insert(
                        "Book", Map.of("id", 2L, "title", "Våren", "price", new BigDecimal("12.00"), "author", 1L));
                entities.insert("Book", Map.of("id", 3L, "title", "雪国"));
                entities.insert("Shelf", Map.of("id", 1L, "label", Map.of("inner", Map.of("inner", Map.of("n", 3)))));
                entities.insert("Vitrine", Map.of("id", 2L, "locked", true, "extra", List.of(1L, "a")));
            });
            db.write(tx -> {
                tx.setUser("ada");
                tx.setNote("New prices");
                Entities.of(tx).patch("Book", 1L, Map.of("price", new BigDecimal("10.50")));
            });
        }
        return directory;
    }
}
