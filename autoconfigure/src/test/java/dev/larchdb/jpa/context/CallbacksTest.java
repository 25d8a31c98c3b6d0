package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.jpa.OnBothProviders;
import dev.larchdb.jpa.Provider;
import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.EntityManager;
import jakarta.persistence.ExcludeSuperclassListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostLoad;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PostUpdate;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.hibernate.annotations.CreationTimestamp;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.UpdateTimestamp;
import org.hibernate.annotations.UuidGenerator;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CallbacksTest extends OnBothProviders {
    private static final List<String> CALLS = new ArrayList<>();

    public static class Outer {
        @PrePersist
        void before(Object entity) {
            CALLS.add("outer");
        }
    }

    public static class Inner {
        @PrePersist
        void before(Base entity) {
            CALLS.add("inner");
        }
    }

    @MappedSuperclass
    @EntityListeners(Outer.class)
    static class Base {
        @Id
        @GeneratedValue
        Long id;

        String text;

        @PrePersist
        void inBase() {
            CALLS.add("base");
        }
    }

    @Entity(name = "Page")
    @EntityListeners(Inner.class)
    static class Page extends Base {
        int edits;

        @ElementCollection
        Set<String> tags = new HashSet<>();

        @PrePersist
        void prePersist() {
            CALLS.add("prePersist " + (id != null));
        }

        @PostPersist
        void postPersist() {
            CALLS.add("postPersist " + (id != null));
        }

        @PostUpdate
        void postUpdate() {
            CALLS.add("postUpdate");
        }

        @PreRemove
        void preRemove() {
            CALLS.add("preRemove");
        }

        @PostRemove
        void postRemove() {
            CALLS.add("postRemove");
        }

        @PostLoad
        void postLoad() {
            CALLS.add("postLoad " + text);
        }

        @PreUpdate
        void preUpdate() {
            CALLS.add("preUpdate");
            edits++;
            if ("forbidden".equals(text)) {
                throw new UnsupportedOperationException(text);
            }
        }
    }

    @Entity(name = "Quiet")
    @ExcludeSuperclassListeners
    static class Quiet extends Base {}

    @Entity(name = "Stamped")
    @DynamicUpdate
    static class Stamped {
        @Id
        @UuidGenerator
        UUID id;

        @CreationTimestamp
        Instant created;

        @UpdateTimestamp
        LocalDateTime changed;

        String one;
        String other;
    }

    @Entity(name = "Frozen")
    @Immutable
    static class Frozen {
        @Id
        @GeneratedValue
        Long id;

        String text = "as made";
    }

    /** As an auditor's listener does, when it looks up the current user. */
    @Entity(name = "Asking")
    static class Asking {
        static EntityManager em;

        @Id
        @GeneratedValue
        Long id;

        long frozen;

        @OneToMany(cascade = CascadeType.ALL)
        List<Asking> children = new ArrayList<>();

        @PrePersist
        void ask() {
            frozen = em.createQuery("select count(a) from Asking a where a.frozen < 0", Long.class)
                    .getSingleResult();
        }
    }

    @BeforeEach
    void forgetCalls() {
        CALLS.clear();
    }

    @Test
    void listenersRunBeforeMethodsAndSuperclassesFirst() {
        store(new Page());
        assertThat(CALLS).containsExactly("outer", "inner", "base", "prePersist true", "postPersist true");
        CALLS.clear();
        store(new Quiet());
        assertThat(CALLS).containsExactly("base");
    }

    @Test
    void eachEventFiresOnceAndWhatPreUpdateChangesIsStored() {
        Page page = store(new Page());
        CALLS.clear();
        tx(em -> em.find(Page.class, page.id).text = "new");
        tx(em -> em.find(Page.class, page.id).tags.add("only a collection"));
        tx(em -> {
            Page found = em.find(Page.class, page.id);
            assertThat(found.edits).isOne();
            em.refresh(found);
            em.remove(found);
            CALLS.add("commit");
        });
        assertThat(CALLS)
                .containsExactly(
                        "postLoad null",
                        "preUpdate",
                        "postUpdate",
                        "postLoad new",
                        "postLoad new",
                        "postLoad new",
                        "preRemove",
                        "commit",
                        "postRemove");
    }

    @Test
    void aCallbackThatThrowsUndoesTheTransaction() {
        Page page = store(new Page());
        assertThatThrownBy(() -> tx(em -> {
                    em.persist(new Quiet());
                    em.find(Page.class, page.id).text = "forbidden";
                }))
                .isInstanceOf(UnsupportedOperationException.class);
        assertThat(count(Quiet.class)).isZero();
    }

    @Test
    void aCallbackMayQueryWhileAGraphIsHalfPersisted() {
        Assumptions.assumeTrue(provider == Provider.LARCH, "Hibernate flushes the half, and fails.");
        tx(em -> {
            Asking.em = em;
            Asking parent = new Asking();
            parent.children.addAll(List.of(new Asking(), new Asking()));
            em.persist(parent);
        });
        assertThat(count(Asking.class)).isEqualTo(3);
    }

    @Test
    void timestampsAreSetWhenTheRowIsWritten() {
        Stamped made = store(new Stamped());
        assertThat(find(Stamped.class, made.id))
                .extracting("created", "changed")
                .containsExactly(made.created, made.changed)
                .doesNotContainNull();
        tx(em -> em.find(Stamped.class, made.id).one = "x");
        Stamped changed = find(Stamped.class, made.id);
        assertThat(changed.created).isEqualTo(made.created);
        assertThat(changed.changed).isAfter(made.changed);
        changed.created = null;
        changed.one = "y";
        tx(em -> em.merge(changed));
        assertThat(find(Stamped.class, made.id).created).isEqualTo(made.created);
    }

    @Test
    void aDynamicUpdateWritesOnlyWhatHasChangedAndAnyOtherWritesAll() {
        Stamped stamped = store(new Stamped());
        Page page = store(new Page());
        tx(em -> {
            em.find(Stamped.class, stamped.id).one = "outer";
            em.find(Page.class, page.id).edits = 10;
            tx(inner -> {
                inner.find(Stamped.class, stamped.id).other = "inner";
                inner.find(Page.class, page.id).text = "inner";
            });
        });
        assertThat(find(Stamped.class, stamped.id)).extracting("one", "other").containsExactly("outer", "inner");
        assertThat(find(Page.class, page.id).text).isNull();
    }

    @Test
    void anImmutableEntityIsNeverUpdated() {
        Frozen frozen = store(new Frozen());
        tx(em -> em.find(Frozen.class, frozen.id).text = "changed");
        assertThat(find(Frozen.class, frozen.id).text).isEqualTo("as made");
        tx(em -> em.remove(em.find(Frozen.class, frozen.id)));
        assertThat(count(Frozen.class)).isZero();
    }
}
