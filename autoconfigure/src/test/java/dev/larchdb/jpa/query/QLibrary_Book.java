package dev.larchdb.jpa.query;

import com.querydsl.core.types.dsl.EntityPathBase;
import com.querydsl.core.types.dsl.NumberPath;
import com.querydsl.core.types.dsl.StringPath;

/** The little that Spring Data needs of the class that Querydsl would generate. */
@SuppressWarnings("serial")
public final class QLibrary_Book extends EntityPathBase<Library.Book> {
    public static final QLibrary_Book book = new QLibrary_Book();

    public final StringPath title = createString("title");
    public final NumberPath<Integer> pages = createNumber("pages", Integer.class);

    private QLibrary_Book() {
        super(Library.Book.class, "book");
    }
}
