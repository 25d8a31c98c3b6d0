package dev.larchdb.data.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.mapping.callback.BeforeConvertCallback;
import dev.larchdb.data.template.WithTemplate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Id;
import org.springframework.data.mapping.MappingException;
import org.springframework.data.mapping.callback.EntityCallbacks;

/** An owner's save writes the owned entities that were edited, and leaves the others as they are stored. */
class UntouchedMembersTest extends WithTemplate {
    @Entity
    static class Board {
        @Id
        Long id;

        @Link(owned = true)
        List<Card> cards = new ArrayList<>();

        @Link(owned = true)
        Card cover;

        @Link(owned = true)
        Ref<Card> back;
    }

    @Entity
    static class Card {
        @Id
        Long id;

        String text = "new";
        byte[] image = {1};
        List<Label> labels = new ArrayList<>(List.of(new Label()));

        @Inverse("cards")
        Board board;

        @Link(owned = true)
        Set<Card> steps = new HashSet<>();
    }

    static class Label {
        String colour = "red";
    }

    @Entity
    record Basket(@Id Long id, @Link(owned = true) List<Pick> picks) {
        Basket {
            picks = List.copyOf(picks);
        }
    }

    @Entity
    record Pick(@Id Long id, int amount) {}

    @Entity
    record Knot(@Id Long id, @Link Set<Knot> tied) {
        Knot {
            tied = Set.copyOf(tied);
        }
    }

    private Board board() {
        Board board = new Board();
        board.cards.addAll(List.of(new Card(), new Card()));
        board.cards.get(0).steps.add(new Card());
        board.cover = new Card();
        board.back = Ref.of(new Card());
        return template.save(board);
    }

    private void store(Card card, String text) {
        Card other = reload(card);
        other.text = text;
        template.save(other);
    }

    @Test
    void whatWasStoredThroughAnotherObjectStays() {
        for (Board board : List.of(board(), reload(board()))) {
            List<Card> cards = List.of(board.cards.get(0), board.cover, board.back.get());
            cards.forEach(card -> store(card, "theirs"));

            board.cards.get(1).text = "mine";
            template.save(board);

            assertThat(cards).extracting(card -> reload(card).text).containsOnly("theirs");
            assertThat(reload(board).cards.get(1).text).isEqualTo("mine");
        }
    }

    @Test
    void editsInPlaceAndFurtherDownAreSaved() {
        Board saved = board();
        List<Consumer<Card>> edits = List.of(
                card -> card.image[0] = 2,
                card -> card.labels.get(0).colour = "blue",
                card -> card.steps.iterator().next().text = "deep",
                card -> card.steps.add(new Card()));
        for (Consumer<Card> edit : edits) {
            Board board = reload(saved);
            edit.accept(board.cards.get(0));
            template.save(board);
        }

        Card card = reload(saved).cards.get(0);
        assertThat(card.image).containsExactly(2);
        assertThat(card.labels.get(0).colour).isEqualTo("blue");
        assertThat(card.steps).extracting(step -> step.text).containsExactly("deep", "new");
    }

    @Test
    void anEditBackToTheLoadedValueIsSavedAfterTheMemberWasSavedAlone() {
        Board board = reload(board());
        Card card = board.cards.get(0);
        card.text = "changed";
        template.save(card);

        card.text = "new";
        template.save(board);

        assertThat(reload(card).text).isEqualTo("new");
    }

    @Test
    void anEditWhoseSaveWasRolledBackIsSavedAgain() {
        Board board = reload(board());
        board.cards.get(0).text = "edited";
        rolledBack(() -> template.save(board));

        template.save(board);

        assertThat(reload(board).cards.get(0).text).isEqualTo("edited");
    }

    @Test
    void aMemberThatWasOnlyReadInARolledBackTransactionDoesNotBringItsWritesBack() {
        Board saved = board();
        Board board = reload(saved);
        rolledBack(() -> {
            store(saved.cards.get(0), "rolled back");
            assertThat(board.cards.get(0).text).isEqualTo("rolled back");
        });

        template.save(board);

        assertThat(reload(board).cards.get(0).text).isEqualTo("new");
    }

    @Test
    void callbacksAndSoAuditingSeeOnlyTheEditedMembers() {
        Board board = reload(board());
        List<Object> seen = new ArrayList<>();
        template.setEntityCallbacks(EntityCallbacks.create(new BeforeConvertCallback<Object>() {
            @Override
            public Object onBeforeConvert(Object entity) {
                seen.add(entity);
                return entity;
            }
        }));
        assertThat(board.cards.get(0).text).isEqualTo("new");
        board.cards.get(1).text = "edited";

        template.save(board);

        assertThat(seen).containsExactly(board, board.cards.get(1));
    }

    @Test
    void aMemberThatWasLoadedFirstIsTheOneThatItsOwnerHolds() {
        Card card = reload(board().cards.get(1));
        card.text = "edited";

        template.save(card.board);

        assertThat(card.board.cards.get(1)).isSameAs(card);
        assertThat(reload(card).text).isEqualTo("edited");
    }

    @Test
    void anOwnerFromThePastRestoresTheMembersThatItHolds() {
        Board board = board();
        long then = lastCommit();
        store(board.cards.get(0), "later");

        template.save(template.asOf(then).findById(Board.class, board.id).orElseThrow());

        assertThat(reload(board).cards.get(0).text).isEqualTo("new");
    }

    @Test
    void aRecordThatCopiesItsCollectionIsReturnedWithTheSavedMembers() {
        Basket saved = template.save(new Basket(null, List.of(new Pick(null, 3))));

        assertThat(saved.picks()).containsExactlyElementsOf(template.findAll(Pick.class));
    }

    @Test
    void aConstructorThatCopiesMembersWhichLeadBackIsNamed() {
        template.save(new Knot(1L, Set.of()));
        template.save(new Knot(2L, Set.of(new Knot(1L, Set.of()))));

        assertThatThrownBy(() -> {
                    template.save(new Knot(1L, Set.of(new Knot(2L, Set.of()))));
                    template.findById(Knot.class, 1L);
                })
                .rootCause()
                .isInstanceOf(MappingException.class)
                .hasMessageContaining("Knot.tied is read by the constructor");
    }
}
