package dev.larchdb.jpa.query;

import jakarta.persistence.EntityGraph;
import jakarta.persistence.TypedQueryReference;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.SingularAttribute;
import jakarta.persistence.metamodel.StaticMetamodel;

/** What an annotation processor writes for {@link Memo}. */
@StaticMetamodel(Memo.class)
public abstract class Memo_ {
    public static volatile EntityType<Memo> class_;
    public static volatile SingularAttribute<Memo, Long> id;
    public static volatile SingularAttribute<Memo, String> text;
    public static volatile TypedQueryReference<String> _Memo_texts_;
    public static volatile EntityGraph<Memo> _Memo_whole;

    private Memo_() {}
}
