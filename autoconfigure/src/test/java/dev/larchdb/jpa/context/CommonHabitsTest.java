package dev.larchdb.jpa.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.larchdb.jpa.OnBothProviders;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.SecondaryTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The ways in which services really write their entities, which the specification says little about. */
class CommonHabitsTest extends OnBothProviders {
    @MappedSuperclass
    abstract static class Row {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Integer id;

        String name;

        @Override
        public boolean equals(Object other) {
            return this == other
                    || (other instanceof Row row && getClass().isInstance(row) && id != null && id.equals(row.id));
        }

        @Override
        public int hashCode() {
            return Objects.hashCode(id);
        }
    }

    @Entity(name = "Folder")
    static class Folder extends Row {
        @OneToMany(cascade = CascadeType.ALL, fetch = FetchType.EAGER)
        @JoinColumn(name = "folder_id")
        @OrderBy("name")
        final List<Sheet> sheets = new ArrayList<>();

        @ManyToOne(fetch = FetchType.LAZY)
        Folder parent;

        @OneToMany(mappedBy = "parent", cascade = CascadeType.ALL, orphanRemoval = true)
        List<Folder> folders = new ArrayList<>();

        @OneToMany(mappedBy = "folderId")
        List<Stamp> stamps = new ArrayList<>();

        @OneToMany(mappedBy = "folder", cascade = CascadeType.ALL, orphanRemoval = true)
        Set<Share> shares = new HashSet<>();
    }

    @Entity(name = "Sheet")
    static class Sheet extends Row {
        @OneToMany(cascade = CascadeType.ALL, fetch = FetchType.EAGER, orphanRemoval = true)
        @JoinColumn(name = "sheet_id")
        final Set<Line> lines = new LinkedHashSet<>();
    }

    @Entity(name = "Line")
    static class Line extends Row {}

    @Entity(name = "Stamp")
    @SecondaryTable(name = "stamp_more")
    static class Stamp extends Row {
        Integer folderId;

        @Column(table = "stamp_more")
        String ink;
    }

    record ShareId(Integer folder, Integer line) implements Serializable {}

    @Entity(name = "Share")
    @IdClass(ShareId.class)
    static class Share {
        @Id
        @ManyToOne
        Folder folder;

        @Id
        @ManyToOne
        Line line;
    }

    @Test
    void savingAManagedOwnerPutsManagedCopiesInPlaceOfItsNewMembers() {
        Folder stored = store(named(new Folder(), "f"));
        tx(em -> {
            Folder folder = em.find(Folder.class, stored.id);
            Sheet sheet = named(new Sheet(), "s");
            sheet.lines.addAll(List.of(named(new Line(), "a"), named(new Line(), "b")));
            folder.sheets.add(sheet);
            assertThat(em.merge(folder)).isSameAs(folder);
            Set<Line> lines = folder.sheets.get(0).lines;
            assertThat(sheet.id).isNull();
            assertThat(lines).hasSize(2).allMatch(line -> line.id != null && lines.contains(line));
        });
        assertThat(find(Folder.class, stored.id).sheets.get(0).lines)
                .extracting("name")
                .containsExactlyInAnyOrder("a", "b");
    }

    @Test
    void anObjectWithNothingButAnIdServesAsATarget() {
        Folder parent = new Folder();
        parent.id = store(named(new Folder(), "parent")).id;
        Folder child = new Folder();
        child.parent = parent;
        store(child);
        tx(em -> assertThat(em.find(Folder.class, parent.id).folders)
                .extracting("id")
                .containsExactly(child.id));
        tx(em -> assertThat(em.find(Folder.class, parent.id).name).isEqualTo("parent"));
        parent.id = -1;
        child.id = null;
        assertViolates(em -> em.persist(child));
    }

    @Test
    void aChildThatItsLoadedParentStillCascadesToIsNotDeleted() {
        Folder parent = tree(2);
        Integer child = parent.folders.get(0).id;
        tx(em -> em.remove(em.find(Folder.class, parent.id).folders.get(0)));
        assertThat(count(Folder.class)).isEqualTo(2);
        tx(em -> em.remove(em.find(Folder.class, child)));
        assertThat(count(Folder.class)).isOne();
    }

    @Test
    void aTreeIsPersistedAndRemovedFromItsRoot() {
        Folder root = tree(40);
        assertThat(count(Folder.class)).isEqualTo(40);
        tx(em -> em.find(Folder.class, root.id).folders.get(0).folders.clear());
        assertThat(count(Folder.class)).isEqualTo(2);
    }

    @Test
    void aCollectionMayBeMappedByAPlainId() {
        Folder folder = store(new Folder());
        Stamp stamp = named(new Stamp(), "paid");
        stamp.folderId = folder.id;
        stamp.ink = "red";
        store(stamp);
        tx(em -> assertThat(em.find(Folder.class, folder.id).stamps)
                .extracting("folderId", "ink")
                .containsExactly(tuple(folder.id, "red")));
        tx(em -> em.find(Stamp.class, stamp.id).folderId = null);
        tx(em -> assertThat(em.find(Folder.class, folder.id).stamps).isEmpty());
    }

    @Test
    void aJoinEntityMayLoseItsAssociationsAsItIsTakenOut() {
        Share share = new Share();
        share.line = store(new Line());
        share.folder = new Folder();
        share.folder.shares.add(share);
        Integer id = store(share.folder).id;
        tx(em -> {
            Folder folder = em.find(Folder.class, id);
            Share found = folder.shares.iterator().next();
            folder.shares.remove(found);
            found.folder = null;
            found.line = null;
        });
        assertThat(count(Share.class)).isZero();
    }

    @Test
    void aMemberThatIsAddedToAnUnloadedBagIsThereOnce() {
        Folder parent = tree(2);
        tx(em -> {
            Folder found = em.find(Folder.class, parent.id);
            Folder child = new Folder();
            child.parent = found;
            found.folders.add(child);
            assertThat(factory.getPersistenceUnitUtil().isLoaded(found, "folders"))
                    .isFalse();
            em.flush();
            assertThat(found.folders).hasSize(2).contains(child);
        });
    }

    private Folder tree(int depth) {
        Folder root = new Folder();
        Folder last = root;
        for (int i = 1; i < depth; i++) {
            Folder next = new Folder();
            next.parent = last;
            last.folders.add(next);
            last = next;
        }
        return store(root);
    }

    private static <T extends Row> T named(T row, String name) {
        row.name = name;
        return row;
    }
}
