package dev.larchdb.data.jpql;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.jpql.Hardware.Maker;
import dev.larchdb.data.jpql.Hardware.Product;
import dev.larchdb.data.jpql.Hardware.Status;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Modifying;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import jakarta.persistence.LockModeType;
import jakarta.persistence.NamedNativeQuery;
import jakarta.persistence.Tuple;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.QueryCreationException;

/** Each repository here has one mistake, and the words that must report it when the repository is created. */
class BadDeclaredQueriesTest {
    private static final Hardware SHOP = new Hardware();

    @Retention(RetentionPolicy.RUNTIME)
    @interface Says {
        String value();
    }

    record Pair(String name, int stock) {}

    static class Views {
        interface Titled {
            String getTitle();

            String getName();
        }
    }

    @Says("At line 1, column")
    interface BadSyntax extends LarchRepository<Product, Long> {
        @Query("select p from Product p where")
        List<Product> find();
    }

    @Says("Did you mean \"name\"?")
    interface BadAttribute extends LarchRepository<Product, Long> {
        @Query("from Product p where p.nmae = 1")
        List<Product> find();
    }

    @Says("There is no entity")
    interface BadEntityName extends LarchRepository<Product, Long> {
        @Query("from Produkt")
        List<Product> find();
    }

    @Says("no parameter for :nam. Did you mean \"name\"?")
    interface BadParameterName extends LarchRepository<Product, Long> {
        @Query("from Product where name = :nam")
        List<Product> find(String name);
    }

    @Says("It has 1, which count from 1")
    interface BadPosition extends LarchRepository<Product, Long> {
        @Query("from Product where name = ?2")
        List<Product> find(String name);
    }

    @Says("does not use the parameter stock")
    interface BadUnused extends LarchRepository<Product, Long> {
        @Modifying
        @Query("delete from Product where name = :name")
        void find(String name, int stock);
    }

    @Says("is SQL, which Larch does not run")
    interface BadNative extends LarchRepository<Product, Long> {
        @Query(value = "select * from product", nativeQuery = true)
        List<Product> find();
    }

    @Entity
    @NamedNativeQuery(name = "Slip.find", query = "select * from slip")
    record Slip(@Id Long id) {}

    @Says("The named query \"Slip.find\" is SQL")
    interface BadNamedNative extends LarchRepository<Slip, Long> {
        List<Slip> find();
    }

    @Says("Change the import to dev.larchdb.data.repository.Lock")
    interface BadJpaLock extends LarchRepository<Product, Long> {
        @org.springframework.data.jpa.repository.Lock(LockModeType.PESSIMISTIC_WRITE)
        @Query("from Product")
        List<Product> find();
    }

    @Says("Larch has no jakarta.persistence.Tuple")
    interface BadTuple extends LarchRepository<Product, Long> {
        @Query("select p.name as name, p.stock as stock from Product p")
        List<Tuple> find();
    }

    @Says("There is no insert")
    interface BadInsert extends LarchRepository<Product, Long> {
        @Modifying
        @Query("insert into Product (name) values ('nail')")
        void find();
    }

    @Says("must be of the type Integer here, but the method declares String")
    interface BadParameterType extends LarchRepository<Product, Long> {
        @Query("from Product where stock = ?1")
        List<Product> find(String stock);
    }

    @Says("must be of the type Maker here, but the method declares List<Product>")
    interface BadElementType extends LarchRepository<Product, Long> {
        @Query("from Product where maker in ?1")
        List<Product> find(List<Product> makers);
    }

    @Says("write \"in ?1\"")
    interface BadManyForOne extends LarchRepository<Product, Long> {
        @Query("from Product where status = ?1")
        List<Product> find(Set<Status> status);
    }

    @Says("The expression #{1 +} is wrong")
    interface BadExpressionSyntax extends LarchRepository<Product, Long> {
        @Query("from Product where stock = :#{1 +}")
        List<Product> find();
    }

    @Says("Did you mean \"stock\"?")
    interface BadExpressionVariable extends LarchRepository<Product, Long> {
        @Query("from Product where stock = :#{#stok}")
        List<Product> find(int stock);
    }

    @Says("no closing brace")
    interface BadOpenExpression extends LarchRepository<Product, Long> {
        @Query("from Product where stock = :#{#stock")
        List<Product> find(int stock);
    }

    @Says("cannot be given as Long")
    interface BadResultType extends LarchRepository<Product, Long> {
        @Query("select name from Product")
        List<Long> find();
    }

    @Says("cannot be given as Maker")
    interface BadOtherEntity extends LarchRepository<Product, Long> {
        @Query("from Product")
        List<Maker> find();
    }

    @Says("selects 2 values")
    interface BadSeveralForOne extends LarchRepository<Product, Long> {
        @Query("select name, stock from Product")
        List<String> find();
    }

    @Says("There is no class shop.Pair")
    interface BadNoClass extends LarchRepository<Product, Long> {
        @Query("select new shop.Pair(name, stock) from Product")
        List<Pair> find();
    }

    @Says("no constructor of Pair that takes (Integer, String). It has (String, int)")
    interface BadNoConstructor extends LarchRepository<Product, Long> {
        @Query("select new Pair(stock, name) from Product")
        List<Pair> find();
    }

    @Says("is not where the constructor")
    interface BadMisplacedAlias extends LarchRepository<Product, Long> {
        @Query("select p.stock, p.name as name from Product p")
        List<Pair> find();
    }

    @Says("No result is called \"title\"")
    interface BadMissingAlias extends LarchRepository<Product, Long> {
        @Query("select p.name, p.stock from Product p")
        List<Views.Titled> find();
    }

    @Says("must return something")
    interface BadNoResult extends LarchRepository<Product, Long> {
        @Query("from Product")
        void find();
    }

    @Says("Mark the method with dev.larchdb.data.repository.Modifying")
    interface BadUnmarked extends LarchRepository<Product, Long> {
        @Query("delete from Product")
        void find();
    }

    @Says("its statement is a select")
    interface BadMarkedSelect extends LarchRepository<Product, Long> {
        @Modifying
        @Query("from Product")
        int find();
    }

    @Says("void, int or long")
    interface BadChangeResult extends LarchRepository<Product, Long> {
        @Modifying
        @Query("delete from Product")
        List<Product> find();
    }

    @Says("no Sort, Limit or Pageable")
    interface BadLimitedChange extends LarchRepository<Product, Long> {
        @Modifying
        @Query("delete from Product")
        int find(Limit limit);
    }

    @Says("must select one number")
    interface BadCountOfText extends LarchRepository<Product, Long> {
        @Query(value = "from Product", countQuery = "select name from Product")
        Page<Product> find(Pageable page);
    }

    @Says("no parameter for :x")
    interface BadCountParameter extends LarchRepository<Product, Long> {
        @Query(value = "from Product", countQuery = "select count(*) from Product where stock = :x")
        Page<Product> find(Pageable page);
    }

    @Says("no named query \"lost\"")
    interface BadUnknownName extends LarchRepository<Product, Long> {
        @Query(name = "lost")
        List<Product> find();
    }

    @Says("change the import to dev.larchdb.data.repository.Query")
    interface BadJpaImport extends LarchRepository<Product, Long> {
        @org.springframework.data.jpa.repository.Query("from Product")
        List<Product> find();
    }

    @Says("Size has no \"name\" for Pair")
    interface BadEmbeddedPart extends LarchRepository<Product, Long> {
        @Query("select p.size from Product p")
        List<Pair> find();
    }

    @Says("scrolls only by ScrollPosition.offset()")
    interface BadKeyset extends LarchRepository<Product, Long> {
        @Query("from Product")
        Window<Product> find(KeysetScrollPosition position, Pageable page);
    }

    static Stream<Class<?>> repositories() {
        return Stream.of(BadDeclaredQueriesTest.class.getDeclaredClasses())
                .filter(LarchRepository.class::isAssignableFrom);
    }

    @AfterAll
    static void close() {
        SHOP.close();
    }

    @ParameterizedTest
    @MethodSource("repositories")
    void aMistakeStopsTheStartAndNamesItsMethod(Class<?> repository) {
        assertThatThrownBy(() -> new LarchRepositoryFactory(SHOP.template).getRepository(repository))
                .isInstanceOf(QueryCreationException.class)
                .hasMessageContaining(repository.getSimpleName() + ".find cannot be a query")
                .hasMessageContaining(repository.getAnnotation(Says.class).value());
    }
}
