package dev.larchdb.jpa.query;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.NamedEntityGraph;
import jakarta.persistence.NamedQuery;

/** An entity with a static metamodel class. */
@Entity
@NamedQuery(name = "Memo.texts", query = "select m.text from Memo m")
@NamedEntityGraph(name = "Memo.whole", includeAllAttributes = true)
public class Memo {
    @Id
    Long id = 1L;

    String text = "hello";
}
