package dev.larchdb.bench.reports;

import dev.larchdb.bench.Rounds;
import dev.larchdb.bench.Scale;
import dev.larchdb.bench.tracks.Stores;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** Ten reports in the same JPQL on Larch, and on Hibernate with H2 and with SQLite. The stores take turns in one JVM. */
public final class ReportQueries {
    private record Question(String title, String text) {}

    private static final List<Question> QUESTIONS = List.of(
            new Question(
                    "sales by genre",
                    "select g.name, sum(l.price * l.quantity) from InvoiceLine l join l.track.genre g group by g.name order by g.name"),
            new Question(
                    "the ten artists that sold most",
                    "select r.name, sum(l.quantity) as sold from InvoiceLine l join l.track t join t.album a join a.artist r group by r.name order by sold desc, r.name limit 10"),
            new Question(
                    "revenue by month",
                    "select year(i.issued), month(i.issued), count(i), sum(i.total) from Invoice i group by year(i.issued), month(i.issued) order by 1, 2"),
            new Question(
                    "customers with more than twelve invoices",
                    "select c.name, count(i), max(i.total) from Customer c join c.invoices i group by c.name having count(i) > 12 order by c.name"),
            new Question(
                    "what one country buys, by genre",
                    "select t.genre.name, count(l) from Customer c join c.invoices i join i.lines l join l.track t where c.country = 'Country 7' group by t.genre.name order by 1"),
            new Question(
                    "tracks that were never sold",
                    "select count(t), avg(t.millis) from Track t where not exists (select 1 from InvoiceLine l where l.track = t)"),
            new Question(
                    "the longest track of each of 1,000 albums",
                    "select t.id, t.name from Track t where t.album.id <= 1000 and t.millis = (select max(u.millis) from Track u where u.album = t.album) order by t.id"),
            new Question(
                    "a search in names, with a join",
                    "select t.name, a.title from Track t join t.album a where lower(t.name) like '%blue rain%' order by t.name limit 50"),
            new Question(
                    "composers and lengths, by price",
                    "select t.price, count(distinct t.composer), sum(case when t.millis > 300000 then 1 else 0 end) from Track t group by t.price order by t.price"),
            new Question(
                    "albums and tracks of each artist",
                    "select r.name, count(distinct a.id), count(t.id) from Artist r left join r.albums a left join a.tracks t group by r.name order by r.name"));

    private ReportQueries() {}

    /** Hands over each report's title, and the median milliseconds of Larch, H2 and SQLite. */
    public static void measure(BiConsumer<String, double[]> results) {
        List<Sales.Sheet> sheets = Sales.sheets();
        try (SalesStore larch = new LarchSales(sheets);
                SalesStore h2 = new HibernateSales(Stores.h2Url(Scale.newDirectory()), sheets);
                SalesStore sqlite = new HibernateSales(Stores.sqliteUrl(Scale.newDirectory()), sheets)) {
            List<SalesStore> stores = List.of(larch, h2, sqlite);
            for (Question question : QUESTIONS) {
                for (SalesStore store : stores) {
                    Scale.agree(question.title, "Store " + stores.indexOf(store), shown(store.select(question.text)));
                }
                results.accept(
                        question.title,
                        Rounds.millis(stores.stream()
                                .<Runnable>map(store -> () -> store.select(question.text))
                                .toList()));
            }
        }
    }

    /** SQLite keeps decimals as doubles, so numbers are compared to the cent. */
    private static List<List<String>> shown(List<Object[]> rows) {
        return rows.stream()
                .map(row -> Arrays.stream(row)
                        .map(value -> value instanceof Number number
                                ? String.format(Locale.ROOT, "%.2f", number.doubleValue())
                                : String.valueOf(value))
                        .toList())
                .toList();
    }
}
