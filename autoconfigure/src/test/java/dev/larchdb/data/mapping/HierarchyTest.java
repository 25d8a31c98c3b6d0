package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

class HierarchyTest extends WithTemplate {
    @Entity
    abstract static class Animal {
        @Id
        Long id;

        @Version
        Long version;

        @Indexed(unique = true)
        String name;

        @Link
        Keeper keeper;
    }

    @Entity
    static class Dog extends Animal {
        int tricks;
    }

    @Entity
    static class Puppy extends Dog {}

    @Entity
    static class Cat extends Animal {
        String tricks;
    }

    @Entity
    static class Keeper {
        @Id
        Long id;

        @Link
        Animal favourite;

        @Link
        Ref<Animal> newest;

        @Inverse("keeper")
        Set<Animal> animals;
    }

    @Test
    void findsAndLinksArePolymorphic() {
        Puppy puppy = new Puppy();
        puppy.tricks = 2;
        Cat cat = new Cat();
        cat.tricks = "none";
        Keeper keeper = new Keeper();
        keeper.favourite = puppy;
        keeper.newest = Ref.of(cat);
        keeper.animals = Set.of(puppy, cat);
        template.saveAll(List.of(puppy, cat, keeper));

        Keeper loaded = reload(keeper);

        assertThat(loaded.favourite)
                .isInstanceOfSatisfying(
                        Puppy.class, found -> assertThat(found.tricks).isEqualTo(2));
        assertThat(loaded.favourite.keeper).isSameAs(loaded);
        assertThat(loaded.newest).isEqualTo(keeper.newest);
        assertThat(((Cat) loaded.newest.get()).tricks).isEqualTo("none");
        assertThat(loaded.animals).hasExactlyElementsOfTypes(Puppy.class, Cat.class);
        assertThat(template.findAll(Dog.class)).hasExactlyElementsOfTypes(Puppy.class);
        assertThat(template.findById(Dog.class, cat.id)).isEmpty();
        assertThat(template.deleteAll(Dog.class)).isEqualTo(1);
        assertThat(template.count(Animal.class)).isEqualTo(1);
    }

    @Test
    void idsAndUniqueValuesAreSharedByAHierarchy() {
        Dog dog = new Dog();
        dog.name = "Rex";
        template.save(dog);
        Cat cat = new Cat();
        cat.name = "Rex";
        assertThatThrownBy(() -> template.save(cat)).isInstanceOf(DuplicateKeyException.class);

        cat.name = "Tom";
        cat.id = dog.id;
        assertThatThrownBy(() -> template.save(cat)).isInstanceOf(DuplicateKeyException.class);
    }

    @Test
    void aStoredSubclassMustBeKnown() {
        Puppy puppy = template.save(new Puppy());

        assertThatThrownBy(() -> start(Dog.class).findById(Dog.class, puppy.id))
                .hasMessageContainingAll("Dog " + puppy.id, "Puppy");
        assertThat(start(Dog.class, Puppy.class).findById(Animal.class, puppy.id))
                .containsInstanceOf(Puppy.class);
    }
}
