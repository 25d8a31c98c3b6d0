package com.example.languages

import dev.larchdb.data.repository.support.LarchRepositoryFactory
import dev.larchdb.data.template.LarchTemplate
import dev.larchdb.engine.LarchDatabase
import dev.larchdb.engine.eav.Entities
import org.junit.jupiter.api.AfterEach

abstract class WithTemplate {
    val database: LarchDatabase = LarchDatabase.inMemory()
    val template = LarchTemplate(database)

    @AfterEach
    fun closeDatabase() = database.close()

    inline fun <reified T : Any> all(): List<T> = template.findAll(T::class.java)

    inline fun <reified R : Any> repository(): R = LarchRepositoryFactory(template).getRepository(R::class.java)

    /** Saves as an earlier version of the application, whose classes may have the stored names of today's. */
    fun savedEarlier(vararg entities: Any) {
        LarchTemplate(database).saveAll(entities.asList())
    }

    fun stored(entity: String, id: Any): Map<String, Any?> =
        database.read { Entities.of(it).load(entity, id).orElseThrow().values() }
}
