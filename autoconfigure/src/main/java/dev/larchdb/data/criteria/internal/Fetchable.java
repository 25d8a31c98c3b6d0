package dev.larchdb.data.criteria.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** A query that can be narrowed and read in each form that a repository's method may return. */
public interface Fetchable<T> {
    Fetchable<T> orderBy(Sort sort);

    Fetchable<T> limit(long count);

    <R> Fetchable<R> as(Class<R> type);

    /** Keeps to one page of the results. */
    Fetchable<T> within(Pageable pageable);

    Optional<T> one();

    List<T> list();

    Stream<T> stream();

    Page<T> page(Pageable pageable);

    Slice<T> slice(Pageable pageable);

    Window<T> scroll(ScrollPosition position);
}
