package com.example.languages

import dev.larchdb.data.annotation.Entity
import dev.larchdb.data.annotation.Inverse
import dev.larchdb.data.annotation.Link
import dev.larchdb.data.mapping.Ref
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.springframework.dao.DataIntegrityViolationException
import org.springframework.data.annotation.Id

class NonNullLinksTest : WithTemplate() {
    @Entity data class Author(@Id val id: Long)

    @Entity data class Book(@Id val id: Long, @Link val author: Author, @Link val editor: Author? = null)

    @Entity data class Quote(@Id val id: Long, @Link val author: Ref<Author>)

    @Entity(name = "Book") class EarlierBook(@Id val id: Long, @Link val author: Author?)

    @Entity(name = "Quote") class EarlierQuote(@Id val id: Long, @Link val author: Ref<Author>?)

    private val ann = Author(1)
    private val bob = Author(2)

    @Test
    fun `the target of a non-null link cannot be deleted`() {
        val book = Book(1, ann)
        template.saveAll(listOf(ann, bob, book, Quote(1, Ref.of(bob))))

        assertThatThrownBy { template.delete(ann) }
            .isInstanceOf(DataIntegrityViolationException::class.java)
            .hasMessageContaining("Book.author")
        assertThatThrownBy { template.delete(bob) }.hasMessageContaining("Quote.author")
        assertThatThrownBy { template.query(Author::class.java).delete() }.hasMessageContaining("is required")
        assertThat(all<Book>()).containsExactly(book)

        template.deleteAll(listOf(ann, book))
        assertThat(all<Author>()).containsExactly(bob)
    }

    @Test
    fun `the target of a nullable link can be deleted`() {
        template.saveAll(listOf(ann, bob, Book(1, ann, bob)))

        template.delete(bob)

        assertThat(all<Book>()).containsExactly(Book(1, ann, null))
    }

    @Test
    fun `a link that was stored as optional becomes required`() {
        savedEarlier(ann, EarlierBook(1, ann))
        template.register(Book::class.java)

        assertThatThrownBy { template.delete(ann) }.hasMessageContaining("Book.author")
    }

    @Test
    fun `an entity that has already lost its target loads and can be mended`() {
        savedEarlier(ann, EarlierBook(1, null), EarlierQuote(1, null))

        val orphan = all<Book>().single()
        assertThat(orphan).hasFieldOrPropertyWithValue("author", null)
        assertThat(all<Quote>().single()).hasFieldOrPropertyWithValue("author", null)
        assertThatThrownBy { template.save(orphan) }.hasMessageContaining("Book.author is required")

        template.save(orphan.copy(author = ann))
        assertThat(all<Book>()).containsExactly(Book(1, ann))
    }

    @Entity
    class Order(@Id val id: Long, @Link(owned = true) val lines: MutableList<Line> = mutableListOf())

    @Entity class Line(@Id val id: Long, @Inverse("lines") val order: Order)

    @Test
    fun `an owned entity may have a non-null way back to its owner`() {
        val order = Order(1)
        order.lines.add(Line(1, order))
        template.save(order)

        assertThat(all<Line>().single().order.id).isOne()
        template.delete(order)
        assertThat(all<Line>()).isEmpty()
    }

    @Entity
    class Team(@Id val id: Long, @Link var captain: Player?)

    @Entity class Player(@Id val id: Long, @Link val team: Team)

    @Test
    fun `a cycle loads from either side`() {
        val team = Team(1, null)
        team.captain = Player(1, team)
        template.saveAll(listOf(team, team.captain!!))

        val player = all<Player>().single()
        assertThat(player.team.captain).isSameAs(player)
        val loaded = all<Team>().single()
        assertThat(loaded.captain!!.team).isSameAs(loaded)
    }

    @Entity class Desk(@Id val id: Long, @Link var lamp: Lamp?)

    @Entity class Lamp(@Id val id: Long, @Inverse("lamp") val desk: Desk)

    @Test
    fun `a non-null inverse that nothing links to does not stop loads`() {
        val desk = Desk(1, null)
        desk.lamp = Lamp(1, desk)
        template.saveAll(listOf(desk, desk.lamp!!))

        template.delete(desk)

        assertThat(all<Lamp>().single()).hasFieldOrPropertyWithValue("desk", null)
    }

    @Entity
    class Draft(@Id val id: Long) {
        @Link lateinit var author: Author

        fun hasAuthor() = ::author.isInitialized
    }

    @Test
    fun `a lateinit link may be unset`() {
        template.saveAll(listOf(ann, Draft(1), Draft(2).apply { author = ann }))

        template.delete(ann)

        assertThat(all<Draft>().map { it.hasAuthor() }).containsExactly(false, false)
    }
}
