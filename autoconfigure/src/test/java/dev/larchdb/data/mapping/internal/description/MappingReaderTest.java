package dev.larchdb.data.mapping.internal.description;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.WithTemplate;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.mapping.PersistentProperty;

/** Classes without any annotation are stored through another reader, so nothing else can be reading annotations. */
class MappingReaderTest extends WithTemplate {
    interface Stored {}

    record Address(String uniqueMail) {}

    static class Person implements Stored {
        Long key;
        Integer revision;
        String scratch;
        Address address;
        Set<Pet> ownsPets = new HashSet<>();
    }

    static class Pet implements Stored {
        Long key;
        String name;
        Person owner;
    }

    /** Goes by the names of properties. */
    private static final class Conventions extends LarchMappingContext implements MappingReader {
        @Override
        public ClassDescription describe(Class<?> type) {
            boolean entity = List.of(type.getInterfaces()).contains(Stored.class);
            return new ClassDescription(entity, "T_" + type.getSimpleName(), type.getSimpleName(), List.of());
        }

        @Override
        public PropertyDescription describe(PersistentProperty<?> property) {
            String name = property.getName();
            boolean owns = name.startsWith("owns");
            IndexDescription index =
                    name.startsWith("unique") ? new IndexDescription(List.of(name), true, false) : null;
            return new PropertyDescription(
                    "c_" + name, owns, owns, false, name.equals("owner") ? "ownsPets" : null, index);
        }

        @Override
        public PropertyRoles roles(PersistentProperty<?> property, PropertyRoles bySpringData) {
            String name = property.getName();
            return new PropertyRoles(name.equals("key"), name.equals("revision"), name.equals("scratch"), false);
        }

        @Override
        public String entityMarker() {
            return "the interface Stored";
        }
    }

    private final LarchTemplate conventional = new LarchTemplate(database, new Conventions());

    @Test
    void anotherReaderDecidesNamesIdsVersionsLinksAndIndexes() {
        Person person = person("ann@example.org");
        person.scratch = "not kept";
        Pet pet = new Pet();
        pet.name = "Rex";
        person.ownsPets.add(pet);
        conventional.save(person);

        Pet found = conventional
                .query(Pet.class)
                .where(Criteria.where("owner.address.uniqueMail").is("ann@example.org"))
                .one()
                .orElseThrow();
        assertThat(found.name).isEqualTo("Rex");
        assertThat(found.owner.key).isEqualTo(person.key);
        assertThat(found.owner.revision).isZero();
        EntityDefinition stored =
                database.read(now -> Schema.of(now).definition("T_Person").orElseThrow());
        assertThat(stored.attributes()).containsOnlyKeys("c_revision", "c_address", "c_ownsPets");
        assertThatThrownBy(() -> conventional.save(person("ann@example.org")))
                .isInstanceOf(DuplicateKeyException.class);

        conventional.delete(person);
        assertThat(conventional.count(Pet.class)).isZero();
    }

    @Test
    void aClassThatItTakesForNoEntityIsRefusedInItsWords() {
        assertThatThrownBy(() -> conventional.register(Address.class))
                .hasMessageEndingWith("Mark it with the interface Stored.");
    }

    private static Person person(String mail) {
        Person person = new Person();
        person.address = new Address(mail);
        return person;
    }
}
