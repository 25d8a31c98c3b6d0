package com.example.languages

import dev.larchdb.data.annotation.Entity
import dev.larchdb.data.annotation.Link
import java.time.LocalDate
import java.util.PriorityQueue
import java.util.SortedSet
import java.util.TreeSet
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.springframework.data.annotation.Id
import org.springframework.data.annotation.Version
import org.springframework.data.mapping.MappingException

class ClassesTest : WithTemplate() {
    @Entity
    data class Task(@Id val id: Long? = null, @Version val version: Long? = null, val title: String, val note: String? = "none")

    @Test
    fun `saving a data class gives a copy with its id and version`() {
        val saved = template.save(template.save(Task(title = "a")).copy(title = "b"))

        assertThat(saved.version).isOne()
        assertThat(all<Task>()).containsExactly(saved)
    }

    @Test
    fun `a null that was saved does not turn into the default`() {
        template.save(Task(title = "a", note = null))

        assertThat(all<Task>().single().note).isNull()
    }

    @Entity(name = "Grown") class Small(@Id val id: Long)

    @Entity
    class Grown(@Id val id: Long, val name: String = "unnamed", val size: Int = 5, val count: Int) {
        var tags: List<String> = listOf("new")
    }

    @Entity(name = "Grown") class Demanding(@Id val id: Long, val name: String)

    @Test
    fun `a non-null property that was added has its default`() {
        savedEarlier(Small(1))

        val grown = all<Grown>().single()

        assertThat(listOf(grown.name, grown.size, grown.count, grown.tags)).containsExactly("unnamed", 5, 0, listOf("new"))
    }

    @Test
    fun `one without a default is named when it is missing`() {
        savedEarlier(Small(1))

        assertThatThrownBy { all<Demanding>() }
            .isInstanceOf(MappingException::class.java)
            .hasMessageContainingAll("Demanding.name", "default")
    }

    sealed interface Outcome<out T>

    data class Done<T>(val value: T) : Outcome<T>

    object Pending : Outcome<Nothing>

    data object Cancelled : Outcome<Nothing>

    @Entity data class Run(@Id val id: Long, val outcomes: List<Outcome<LocalDate>>, val pair: Pair<Int, LocalDate>)

    @Test
    fun `a sealed type keeps its type argument and its objects`() {
        val saved = template.save(Run(1, listOf(Done(LocalDate.EPOCH), Pending, Cancelled), 1 to LocalDate.EPOCH))

        assertThat(all<Run>()).containsExactly(saved)
    }

    data class Job(val rank: Int)

    @Entity
    class Planner(@Id val id: Long, val name: String, @Link val task: Task, val tags: SortedSet<String> = TreeSet(reverseOrder())) {
        val jobs = PriorityQueue<Job>(compareBy { it.rank })
    }

    @Test
    fun `an initializer or a default argument keeps its comparator`() {
        val planner = Planner(1, "a", template.save(Task(title = "a")))
        planner.jobs += listOf(Job(2), Job(1))
        planner.tags += listOf("a", "c")
        template.save(planner)

        val loaded = all<Planner>().single()
        loaded.tags += "b"

        assertThat(loaded.tags).containsExactly("c", "b", "a")
        assertThat(loaded.jobs.poll()).isEqualTo(Job(1))
    }

    @Entity
    data class Built(@Id val id: Long, val list: List<Int>, val set: Set<Int> = emptySet(), val map: Map<String, Int> = mapOf())

    @Test
    fun `the collections of the standard library read back equal`() {
        val saved = template.saveAll(
            listOf(
                Built(1, emptyList()),
                Built(2, buildList { add(1) }, buildSet { add(2) }, buildMap { put("a", 3) }),
                Built(3, ArrayDeque(listOf(1)), setOf(2, 1), sortedMapOf("b" to 1, "a" to 2)),
            ),
        )

        assertThat(all<Built>()).isEqualTo(saved)
    }
}
