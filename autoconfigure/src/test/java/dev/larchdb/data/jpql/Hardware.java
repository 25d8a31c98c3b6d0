package dev.larchdb.data.jpql;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** A small shop in memory: three makers, five products and a kit of two. */
final class Hardware implements AutoCloseable {
    enum Status {
        DRAFT,
        ON_SALE,
        RETIRED
    }

    static final int CHEAP = 5;

    record Size(int width, int height) {}

    @Entity
    static class Maker {
        @Id
        Long id;

        String name;

        @Inverse("maker")
        Set<Product> products = new HashSet<>();

        Maker(String name) {
            this.name = name;
        }

        public String getName() {
            return name;
        }
    }

    @Entity(name = "shop.item")
    static class Product {
        @Id
        Long id;

        @Version
        long version;

        @Indexed(unique = true)
        @Attribute(name = "label")
        String name;

        @Indexed
        BigDecimal price;

        Integer stock;
        Status status = Status.ON_SALE;
        Size size;
        List<String> tags = new ArrayList<>();
        Map<String, Size> boxes = new HashMap<>();

        @Link
        Maker maker;

        @Override
        public String toString() {
            return name;
        }
    }

    @Entity
    static class Kit extends Product {
        int parts;
    }

    @Entity
    record Review(@Id Long id, @Link Ref<Product> product, int stars) {}

    final LarchDatabase database = LarchDatabase.inMemory();
    final LarchTemplate template = new LarchTemplate(database);
    final Maker acme = template.save(new Maker("Acme"));
    final Maker bolt = template.save(new Maker("Bolt"));
    final Maker idle = template.save(new Maker("Idle"));
    final Product anvil = add(new Product(), "anvil", "90.00", 2, acme);
    final Product rocket = add(new Product(), "Rocket", "250.00", 0, acme);
    final Product nut = add(new Product(), "nut", "0.10", 500, bolt);
    final Product stone = add(new Product(), "stone", "1.00", null, null);
    final Kit tools = add(new Kit(), "tools", "30.00", 7, bolt);

    Hardware() {
        anvil.size = new Size(3, 2);
        anvil.tags.addAll(List.of("iron", "heavy"));
        anvil.boxes.put("crate", new Size(4, 4));
        rocket.status = Status.RETIRED;
        template.saveAll(List.of(anvil, rocket));
        template.saveAll(List.of(
                new Review(null, Ref.of(anvil), 5),
                new Review(null, Ref.of(anvil), 2),
                new Review(null, Ref.of(nut), 4)));
    }

    <P extends Product> P add(P product, String name, String price, Integer stock, Maker maker) {
        product.name = name;
        product.price = new BigDecimal(price);
        product.stock = stock;
        product.maker = maker;
        return template.save(product);
    }

    static List<String> names(Iterable<? extends Product> products) {
        List<String> names = new ArrayList<>();
        products.forEach(product -> names.add(product.name));
        return names;
    }

    @Override
    public void close() {
        database.close();
    }
}
