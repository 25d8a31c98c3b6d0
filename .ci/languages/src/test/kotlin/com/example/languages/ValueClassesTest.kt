package com.example.languages

import dev.larchdb.data.annotation.Entity
import dev.larchdb.data.annotation.Indexed
import dev.larchdb.data.annotation.Link
import dev.larchdb.data.mapping.Ref
import dev.larchdb.data.repository.LarchRepository
import dev.larchdb.engine.eav.query.Criteria.where
import dev.larchdb.engine.eav.query.Update
import java.time.LocalDate
import kotlin.time.Duration
import kotlin.time.Duration.Companion.days
import kotlin.time.Duration.Companion.seconds
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.springframework.dao.DuplicateKeyException
import org.springframework.data.annotation.Id
import org.springframework.data.domain.Example
import org.springframework.data.domain.Sort

class ValueClassesTest : WithTemplate() {
    @JvmInline value class UserId(val value: Long)

    @JvmInline value class Age(val years: Int)

    @JvmInline value class Note(val text: String?)

    @JvmInline value class Contact(val email: Email)

    @JvmInline value class Tagged<T>(val value: T)

    @JvmInline value class Days(private val days: List<LocalDate>)

    @JvmInline
    value class Email(val value: String) {
        init {
            require('@' in value)
        }
    }

    @Entity
    data class User(
        @Id val id: UserId? = null,
        @Indexed(unique = true) val email: Email,
        @Indexed val age: Age? = null,
        @Indexed val aliases: List<Email> = emptyList(),
    )

    interface Users : LarchRepository<User, UserId> {
        fun findByEmail(email: Email): User?

        fun findByAgeGreaterThanOrderByAgeDesc(age: Age): List<User>

        fun findByEmailIn(emails: Collection<Email>): List<User>

        fun findByAliasesContaining(alias: Email): List<User>

        fun findByAliasesNotContaining(alias: Email): List<User>

        fun countByAge(age: Age?): Long
    }

    private val ann = User(email = Email("ann@a"), age = Age(9), aliases = listOf(Email("a@a")))
    private val bob = User(email = Email("bob@b"), age = Age(10))
    private val cat = User(email = Email("cat@c"))

    @Entity data class Inlined(@Id val id: UserId, val email: Email, val age: Age, val other: Email?)

    @Test
    fun `an inlined value is stored as what it wraps`() {
        val saved = template.save(Inlined(UserId(7), Email("a@b"), Age(3), null))

        assertThat(all<Inlined>()).containsExactly(saved)
        assertThat(stored("Inlined", 7L)).containsEntry("email", "a@b").containsEntry("age", 3)
    }

    @Test
    fun `so is a nullable parameter, while any other box is an embedded value`() {
        val saved = template.save(ann)

        assertThat(all<User>()).containsExactly(ann.copy(id = saved.id))
        assertThat(stored("User", saved.id!!.value))
            .containsEntry("age", 9)
            .containsEntry("aliases", listOf(mapOf("value" to "a@a")))
    }

    data class Inner(val email: Email, val age: Age? = Age(1))

    @Entity
    data class Everywhere(
        @Id val id: Long,
        val contact: Contact,
        val contacts: Set<Contact>,
        val ages: Map<Email, Age?>,
        val inner: Inner,
        val days: Days,
        val moreDays: List<Days>,
        val note: Note,
        val tagged: Tagged<String>,
        val moreTagged: List<Tagged<LocalDate>>,
        val timeout: Duration,
        val timeouts: List<Duration>,
        val unsigned: UInt,
        val maybe: ULong?,
    )

    @Test
    fun `value classes nest in each other, in containers and in embedded values`() {
        val email = Email("a@b")
        val day = LocalDate.EPOCH
        val saved = template.save(
            Everywhere(
                1, Contact(email), setOf(Contact(email)), mapOf(email to Age(1), Email("@") to null), Inner(email, null),
                Days(listOf(day)), listOf(Days(emptyList())), Note(null), Tagged("t"), listOf(Tagged(day)),
                3.seconds, listOf(Duration.INFINITE, 90000.days), UInt.MAX_VALUE, ULong.MAX_VALUE,
            ),
        )

        assertThat(all<Everywhere>()).containsExactly(saved)
    }

    @Entity
    data class Defaults(
        @Id val id: UserId = UserId(0),
        val age: Age = Age(5),
        val email: Email = Email("@"),
        val other: Email? = Email("other@"),
        val note: Note = Note("default"),
        val contact: Contact? = null,
    )

    @Test
    fun `values replace the defaults of their parameters`() {
        val saved = template.saveAll(
            listOf(Defaults(), Defaults(UserId(0), Age(0), Email("a@"), null, Note(null), Contact(Email("c@")))),
        )

        assertThat(saved.map { it.id }).doesNotContain(UserId(0))
        assertThat(all<Defaults>()).isEqualTo(saved)
    }

    @Entity data class Notes(@Id val id: Long, val notes: List<Note?>)

    @Test
    fun `a box around null is distinct from null`() {
        val saved = template.save(Notes(1, listOf(Note("a"), Note(null), null)))

        assertThat(all<Notes>()).containsExactly(saved)
    }

    @Entity data class Post(@Id val id: Long, @Link val author: Ref<User>)

    @Test
    fun `a value class serves as an id`() {
        val users = repository<Users>()
        val saved = users.save(ann)
        val id = saved.id!!
        template.save(Post(1, Ref.of(User::class.java, id)))
        template.save(Inlined(UserId(7), Email("a@b"), Age(3), null))

        assertThat(users.findById(id)).contains(saved)
        assertThat(all<Post>().single().author.get()).isEqualTo(saved)
        assertThat(template.query(Post::class.java).where(where("author").`is`(id)).count()).isOne()
        assertThat(template.findById(Inlined::class.java, UserId(7))).isPresent()
        assertThat(template.deleteById(Inlined::class.java, UserId(7))).isTrue()
    }

    @Test
    fun `query methods take value classes`() {
        val users = repository<Users>()
        val (ann, bob, cat) = users.saveAll(listOf(ann, bob, cat))

        assertThat(users.findByEmail(Email("bob@b"))).isEqualTo(bob)
        assertThat(users.findByAgeGreaterThanOrderByAgeDesc(Age(8))).containsExactly(bob, ann)
        assertThat(users.findByEmailIn(listOf(Email("cat@c"), Email("x@x")))).containsExactly(cat)
        assertThat(users.findByAliasesContaining(Email("a@a"))).containsExactly(ann)
        assertThat(users.findByAliasesContaining(Email("@a"))).isEmpty()
        assertThat(users.findByAliasesNotContaining(Email("a@a"))).containsExactly(bob, cat)
        assertThat(users.countByAge(Age(9))).isOne()
        assertThat(users.countByAge(null)).isOne()
    }

    @Test
    fun `criteria, examples, updates and indexes take value classes`() {
        val (ann, bob) = template.saveAll(listOf(ann, bob))
        val users = template.query(User::class.java)
        val byEmail = users.where(where("email").`is`(Email("ann@a")))

        assertThat(byEmail.list()).containsExactly(ann)
        assertThat(users.orderBy(Sort.by("age").descending()).list()).containsExactly(bob, ann)
        assertThat(users.matching(Example.of(bob.copy(id = null))).list()).containsExactly(bob)
        assertThat(users.max("age", Age::class.java)).contains(Age(10))
        assertThatThrownBy { template.save(User(email = Email("ann@a"))) }.isInstanceOf(DuplicateKeyException::class.java)

        byEmail.update(Update.set("age", Age(11)), Update.set("email", Email("new@a")))
        assertThat(all<User>()).contains(ann.copy(age = Age(11), email = Email("new@a")))
    }

    data class Card(val email: Email, val age: Age?, val aliases: List<Email>)

    @Test
    fun `a projection takes value classes`() {
        template.save(ann)

        assertThat(template.query(User::class.java).`as`(Card::class.java).list())
            .containsExactly(Card(ann.email, ann.age, ann.aliases))
    }

    @Entity data class Measured(@Id val id: Long, val size: UInt, val time: Duration)

    @Test
    fun `durations and unsigned numbers are compared`() {
        val small = template.save(Measured(1, 1u, 3.seconds))
        val large = template.save(Measured(2, 5u, 4.days))

        assertThat(template.query(Measured::class.java).where(where("time").greaterThan(1.days)).list()).containsExactly(large)
        assertThat(template.query(Measured::class.java).where(where("size").lessThan(2u)).list()).containsExactly(small)
    }
}
