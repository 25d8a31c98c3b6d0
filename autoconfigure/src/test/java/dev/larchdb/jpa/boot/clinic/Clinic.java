package dev.larchdb.jpa.boot.clinic;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.ExcludeDefaultListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.NamedQuery;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostPersist;
import jakarta.persistence.Version;
import jakarta.validation.constraints.Size;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.jpa.domain.support.AuditingEntityListener;
import org.springframework.data.jpa.repository.config.EnableJpaAuditing;

/** A small application that was written for Hibernate, with one entity of Larch's own beside it. */
@SpringBootConfiguration
@EnableAutoConfiguration
@EnableJpaAuditing
public class Clinic {
    /** Takes back what the other tests exclude. */
    public static final String ALL_OF_BOOT = "spring.autoconfigure.exclude=";

    @Bean
    Diary diary() {
        return new Diary();
    }

    public static class Diary {
        public final List<String> lines = new CopyOnWriteArrayList<>();
    }

    public record Welcome(Diary diary) {
        @PostPersist
        void note(Owner owner) {
            diary.lines.add("welcome " + owner.name);
        }
    }

    public record Arrivals(Diary diary) {
        @PostPersist
        void note(Object entity) {
            diary.lines.add("new " + entity.getClass().getSimpleName());
        }
    }

    public record Reversed(Diary diary) implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String text) {
            diary.lines.add("reversed " + text);
            return convertToEntityAttribute(text);
        }

        @Override
        public String convertToEntityAttribute(String text) {
            return text == null ? null : new StringBuilder(text).reverse().toString();
        }
    }

    @Entity(name = "Owner")
    @EntityListeners({AuditingEntityListener.class, Welcome.class})
    public static class Owner {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        public Long id;

        @Version
        public Long version;

        @Column(unique = true, length = 30)
        public String name;

        @Size(max = 10)
        @Convert(converter = Reversed.class)
        public String phone;

        @CreatedDate
        public Instant created;

        @OneToMany(mappedBy = "owner", cascade = CascadeType.PERSIST)
        public List<Pet> pets = new ArrayList<>();

        public static Owner named(String name, String... pets) {
            Owner owner = new Owner();
            owner.name = name;
            for (String each : pets) {
                Pet pet = new Pet();
                pet.name = each;
                pet.owner = owner;
                owner.pets.add(pet);
            }
            return owner;
        }
    }

    @Entity(name = "Pet")
    @ExcludeDefaultListeners
    @NamedQuery(name = "Pet.called", query = "select p from Pet p where p.name like ?1 order by p.name")
    public static class Pet {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        public Long id;

        public String name;

        @Column(nullable = false)
        public Integer visits = 0;

        @ManyToOne
        public Owner owner;
    }

    @dev.larchdb.data.annotation.Entity
    public record Memo(
            @org.springframework.data.annotation.Id String id) {}
}
