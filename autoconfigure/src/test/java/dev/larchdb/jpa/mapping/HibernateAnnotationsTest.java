package dev.larchdb.jpa.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.PersistenceException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.CurrentTimestamp;
import org.hibernate.annotations.DynamicInsert;
import org.hibernate.annotations.GenericGenerator;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.SortComparator;
import org.hibernate.annotations.SourceType;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"deprecation", "removal"})
class HibernateAnnotationsTest extends OnBothProviders {
    public static class ByLength implements Comparator<String> {
        @Override
        public int compare(String one, String other) {
            return Integer.compare(one.length(), other.length());
        }
    }

    @Entity(name = "Profile")
    @DynamicInsert
    static class Profile {
        @Id
        @GeneratedValue(generator = "uuid")
        @GenericGenerator(name = "uuid", strategy = "uuid2")
        String id;

        @ColumnDefault("true")
        Boolean active;

        @ColumnDefault("3")
        Integer tries;

        @CurrentTimestamp(source = SourceType.VM)
        Instant touched;

        @JdbcTypeCode(SqlTypes.JSON)
        Map<String, String> settings = new HashMap<>();

        @JdbcTypeCode(SqlTypes.LONGVARCHAR)
        String story;

        @ElementCollection
        @SortComparator(ByLength.class)
        SortedSet<String> words = new TreeSet<>(new ByLength());

        @ManyToMany
        @Immutable
        Set<Badge> badges = new HashSet<>();
    }

    @Entity(name = "Badge")
    static class Badge {
        @Id
        @GeneratedValue(generator = "own")
        @GenericGenerator(name = "own", strategy = "increment")
        Long id;
    }

    @Test
    void aDynamicInsertLeavesOnlyNullsToTheirDefaults() {
        Profile profile = new Profile();
        profile.tries = 0;
        Profile found = find(Profile.class, store(profile).id);
        assertThat(found).extracting("active", "tries").containsExactly(true, 0);
        assertThat(found.touched).isNotNull();
        assertThat(UUID.fromString(found.id).version()).isEqualTo(4);
    }

    @Test
    void jsonLongTextAndAComparatorAreKept() {
        Profile profile = new Profile();
        profile.story = "x".repeat(5000);
        profile.words.addAll(List.of("aaa", "z", "mm"));
        store(profile);
        tx(em -> em.find(Profile.class, profile.id).settings.put("theme", "dark"));
        tx(em -> {
            Profile found = em.find(Profile.class, profile.id);
            assertThat(found.settings).isEqualTo(Map.of("theme", "dark"));
            assertThat(found.story).hasSize(5000);
            assertThat(found.words).containsExactly("z", "mm", "aaa");
        });
    }

    @Test
    void anImmutableCollectionIsWrittenOnce() {
        Profile profile = new Profile();
        profile.badges.add(store(new Badge()));
        store(profile);
        assertThatThrownBy(
                        () -> tx(em -> em.find(Profile.class, profile.id).badges.clear()))
                .isInstanceOf(PersistenceException.class);
        tx(em -> assertThat(em.find(Profile.class, profile.id).badges).hasSize(1));
    }
}
