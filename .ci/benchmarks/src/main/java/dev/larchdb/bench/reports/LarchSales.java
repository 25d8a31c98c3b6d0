package dev.larchdb.bench.reports;

import dev.larchdb.bench.Scale;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.data.annotation.Id;

final class LarchSales implements SalesStore {
    @Entity
    record Genre(@Id Long id, String name) {}

    @Entity
    record Artist(
            @Id Long id, String name, @Inverse("artist") Set<Album> albums) {}

    @Entity
    record Album(
            @Id Long id,
            String title,
            @Link Artist artist,
            @Inverse("album") Set<Track> tracks) {}

    @Entity
    record Track(
            @Id Long id,
            String name,
            String composer,
            int millis,
            BigDecimal price,
            @Link Album album,
            @Link Genre genre) {}

    @Entity
    record Customer(
            @Id Long id,
            String name,
            @Indexed String country,
            @Inverse("customer") Set<Invoice> invoices) {}

    @Entity
    record Invoice(
            @Id Long id,
            LocalDate issued,
            BigDecimal total,
            @Link Customer customer,
            @Inverse("invoice") Set<InvoiceLine> lines) {}

    @Entity
    record InvoiceLine(
            @Id Long id,
            BigDecimal price,
            int quantity,
            @Link Invoice invoice,
            @Link Track track) {}

    private final LarchDatabase database =
            LarchDatabase.open(LarchOptions.at(Scale.newDirectory()).cacheSize(1L << 30));
    private final LarchTemplate template = new LarchTemplate(database);

    LarchSales(List<Sales.Sheet> sheets) {
        template.register(InvoiceLine.class);
        for (Sales.Sheet sheet : sheets) {
            database.write(tx -> {
                Entities entities = Entities.of(tx);
                for (List<Object> row : sheet.rows()) {
                    Map<String, Object> values = new HashMap<>();
                    for (int i = 0; i < row.size(); i++) {
                        values.put(sheet.columns().get(i), row.get(i));
                    }
                    entities.insert(sheet.type(), values);
                }
            });
        }
    }

    @Override
    public List<Object[]> select(String text) {
        return template.jpql(text, Object[].class).list();
    }

    @Override
    public void close() {
        database.close();
    }
}
