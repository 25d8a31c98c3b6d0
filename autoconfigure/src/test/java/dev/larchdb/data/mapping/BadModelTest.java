package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.larchdb.data.annotation.Attribute;
import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.template.WithTemplate;
import java.io.File;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.mapping.MappingException;

class BadModelTest extends WithTemplate {
    @Entity
    record Good(@Id Long id, @Link Ref<Good> next) {}

    record Plain(String text) {}

    record Linking(@Link Good good) {}

    @Entity
    record NoId(String name) {}

    @Entity
    record RealId(@Id Double id) {}

    @Entity
    record TextVersion(@Id Long id, @Version String version) {}

    @Entity
    record Unmarked(@Id Long id, List<Good> goods) {}

    @Entity
    record UnmarkedRef(@Id Long id, Ref<Good> good) {}

    @Entity
    record LinkToValue(@Id Long id, @Link Plain plain) {}

    @Entity
    record LinkInValue(@Id Long id, Linking inner) {}

    @Entity
    record LinkMap(@Id Long id, @Link Map<String, Good> goods) {}

    @Entity
    record LinkClass(@Id Long id, @Link HashSet<Good> goods) {}

    @Entity
    record BothSides(@Id Long id, @Link @Inverse("next") Good good) {}

    @Entity
    record NoSuchLink(@Id Long id, @Inverse("nxet") Set<Good> goods) {}

    @Entity
    record OthersLink(@Id Long id, @Inverse("next") Set<Good> goods) {}

    @Entity
    record Endless(
            @Id Long id,
            @Link Endless next,
            @Inverse("next") Endless previous) {}

    @Entity
    record Jdk(@Id Long id, File file) {}

    @Entity
    record Maybe(@Id Long id, Optional<String> name) {}

    @Entity
    record Open(@Id Long id, Runnable task) {}

    @Entity
    record Unsorted(@Id Long id, SortedSet<Plain> values) {}

    @Entity
    record Twice(
            @Id Long id, String a, @Attribute(name = "a") String b) {}

    @Entity
    record IndexedSet(@Id Long id, @Indexed @Link Set<Good> goods) {}

    @Entity
    record IndexedValue(@Id Long id, @Indexed Plain plain) {}

    @Entity
    record FoldedNumber(
            @Id Long id, @Indexed(ignoreCase = true) int number) {}

    @Entity
    @CompositeIndex({"a", "typo"})
    record BadIndex(@Id Long id, String a) {}

    @Entity(name = "Good")
    record Namesake(@Id Long id, @Link Good good) {}

    @Entity
    static class OddConstructor {
        @Id
        Long id;

        OddConstructor(long key) {
            id = key;
        }
    }

    @Entity
    static class TwoConstructors {
        @Id
        Long id;

        TwoConstructors(Long id) {
            this.id = id;
        }

        TwoConstructors(String id) {
            this(Long.valueOf(id));
        }
    }

    static Stream<Arguments> models() {
        return Stream.of(
                arguments(NoId.class, "NoId has no id"),
                arguments(RealId.class, "RealId.id cannot be an id"),
                arguments(TextVersion.class, "TextVersion.version cannot be a @Version"),
                arguments(Unmarked.class, "Unmarked.goods refers to an entity"),
                arguments(UnmarkedRef.class, "UnmarkedRef.good refers to an entity"),
                arguments(LinkToValue.class, "LinkToValue.plain links to"),
                arguments(LinkInValue.class, "LinkInValue.inner.good is a link inside an embedded value"),
                arguments(LinkMap.class, "LinkMap.goods is a Map"),
                arguments(LinkClass.class, "LinkClass.goods is a HashSet"),
                arguments(BothSides.class, "BothSides.good is both"),
                arguments(NoSuchLink.class, "NoSuchLink.goods is the @Inverse of \"nxet\""),
                arguments(OthersLink.class, "OthersLink.goods is the @Inverse of Good.next, which links to Good"),
                arguments(Endless.class, "Endless.previous and Endless.next"),
                arguments(Jdk.class, "Jdk.file is a java.io.File"),
                arguments(Maybe.class, "Maybe.name is a java.util.Optional"),
                arguments(Open.class, "Open.task is a java.lang.Runnable"),
                arguments(Unsorted.class, "Unsorted.values is sorted"),
                arguments(Twice.class, "Twice.a and Twice.b"),
                arguments(IndexedSet.class, "IndexedSet.goods cannot be indexed"),
                arguments(IndexedValue.class, "IndexedValue.plain cannot be indexed"),
                arguments(FoldedNumber.class, "FoldedNumber.number cannot be indexed"),
                arguments(BadIndex.class, "BadIndex has no property \"typo\""),
                arguments(Namesake.class, "are both stored as \"Good\""),
                arguments(OddConstructor.class, "key"),
                arguments(TwoConstructors.class, "@PersistenceCreator"));
    }

    @ParameterizedTest
    @MethodSource("models")
    void aModelThatCannotWorkFailsAtStartUpAndStoresNothing(Class<?> type, String message) {
        assertThatThrownBy(() -> start(type))
                .isInstanceOf(MappingException.class)
                .hasMessageContaining(message);
        assertThat(lastCommit()).isZero();
    }

    @Test
    void aClassThatIsNotAnEntityIsRefused() {
        assertThatThrownBy(() -> template.save(new Plain("a"))).hasMessageContaining("Plain is not an entity");
    }
}
