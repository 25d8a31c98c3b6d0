package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.annotation.Id;
import org.springframework.data.mapping.MappingException;

/** What a refusal tells the user to do must work. */
@SuppressWarnings("HidingField")
class RefusalAdviceTest extends WithTemplate {
    @Entity
    static class Animal {
        @Id
        Long id;

        String sound;
    }

    @Entity
    static class Dog extends Animal {
        String sound = "woof";
    }

    @Entity
    static class Cat extends Animal {
        @Attribute(name = "catSound")
        String sound = "miaow";
    }

    @Entity
    static class Cow extends Animal {
        Cow() {
            sound = "moo";
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Dog.class, Cat.class})
    void aFieldThatHidesItsParentsIsNamedWithBothClasses(Class<?> type) {
        assertThatThrownBy(() -> template.register(type))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll(type.getSimpleName() + ".sound hides Animal.sound", "constructor")
                .hasMessageNotContaining("@Attribute");

        LarchTemplate mended = start(Cow.class);
        assertThat(mended.findById(Cow.class, mended.save(new Cow()).id).orElseThrow().sound)
                .isEqualTo("moo");
    }

    @Entity
    record Order(@Id Long id) {}

    record ByEntity(Order order, int position) {}

    record ByLink(@Link Ref<Order> order, int position) {}

    record ById(Long orderId, int position) {}

    @Entity
    record HoldsEntity(@Id ByEntity id) {}

    @Entity
    record HoldsLink(@Id ByLink id) {}

    @Entity
    record IsEntity(@Id Order id) {}

    @Entity
    record IsLink(@Id @Link Order id) {}

    @Entity
    record Line(@Id ById id, @Link Order order) {}

    @ParameterizedTest
    @ValueSource(classes = {HoldsEntity.class, HoldsLink.class, IsEntity.class, IsLink.class})
    void anEntityInAnIdIsToBeReplacedByItsId(Class<?> type) {
        assertThatThrownBy(() -> template.register(type))
                .isInstanceOf(MappingException.class)
                .hasMessageContainingAll(type.getSimpleName() + ".id is an id", "Put that entity's id", "@Link beside");

        Line line = template.save(new Line(new ById(1L, 1), template.save(new Order(1L))));
        assertThat(reload(line)).isEqualTo(line);
    }
}
