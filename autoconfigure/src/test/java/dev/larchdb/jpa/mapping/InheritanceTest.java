package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class InheritanceTest extends OnBothProviders {
    @Entity(name = "Keeper")
    static class Keeper {
        @Id
        @GeneratedValue
        Long id;

        @OneToMany(mappedBy = "keeper", cascade = CascadeType.ALL)
        List<Animal> animals = new ArrayList<>();

        @OneToMany(mappedBy = "keeper")
        List<Dog> dogs = new ArrayList<>();
    }

    @Entity(name = "Animal")
    @DiscriminatorColumn(name = "kind")
    @Table(uniqueConstraints = @UniqueConstraint(columnNames = {"name", "tagNumber"}))
    abstract static class Animal {
        @Id
        @GeneratedValue
        Long id;

        @Column(insertable = false, updatable = false)
        String kind;

        String name;

        @ManyToOne
        Keeper keeper;
    }

    abstract static class Furry extends Animal {
        String notPersistent;
    }

    @Entity(name = "Dog")
    @DiscriminatorValue("D")
    static class Dog extends Furry {
        Integer tagNumber;
    }

    @Entity(name = "Cat")
    static class Cat extends Furry {
        @ManyToOne
        Dog foe;
    }

    @Entity(name = "Payment")
    @Inheritance(strategy = InheritanceType.JOINED)
    static class Payment {
        @Id
        @GeneratedValue
        Long id;

        @Version
        long version;
    }

    @Entity(name = "Cheque")
    static class Cheque extends Payment {
        @Column(nullable = false)
        String bank;
    }

    @Entity(name = "Shape")
    @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
    abstract static class Shape {
        @Id
        @GeneratedValue
        Long id;
    }

    @Entity(name = "Circle")
    static class Circle extends Shape {
        double radius;
    }

    @Test
    void anEntityLoadsAsItsOwnClassAndOnlyUnderThatOrOneAboveIt() {
        Keeper keeper = new Keeper();
        Dog dog = new Dog();
        Cat cat = new Cat();
        dog.notPersistent = "x";
        cat.foe = dog;
        dog.keeper = cat.keeper = keeper;
        keeper.animals.addAll(List.of(dog, cat));
        store(keeper);
        assertThat(find(Cat.class, dog.id)).isNull();
        tx(em -> {
            Keeper found = em.find(Keeper.class, keeper.id);
            assertThat(found.animals).extracting("kind").containsExactlyInAnyOrder("D", "Cat");
            assertThat(found.dogs).containsExactly(((Cat) em.find(Animal.class, cat.id)).foe);
            assertThat(found.dogs.get(0).notPersistent).isNull();
        });
    }

    @Test
    void aTablesConstraintMayNameTheColumnOfASubclass() {
        Supplier<Dog> rex = () -> {
            Dog dog = new Dog();
            dog.name = "Rex";
            dog.tagNumber = 1;
            return dog;
        };
        store(rex.get());
        assertViolates(em -> em.persist(rex.get()));
    }

    @Test
    void theOtherStrategiesBehaveAlike() {
        Cheque cheque = new Cheque();
        cheque.bank = "One";
        Circle circle = new Circle();
        store(cheque, new Payment(), circle);
        tx(em -> ((Cheque) em.find(Payment.class, cheque.id)).bank = "Two");
        assertThat(find(Cheque.class, cheque.id)).extracting("bank", "version").containsExactly("Two", 1L);
        assertThat(find(Shape.class, circle.id)).isInstanceOf(Circle.class);
        assertThat(List.of(count(Payment.class), count(Cheque.class))).containsExactly(2L, 1L);
        assertViolates(em -> em.persist(new Cheque()));
    }
}
