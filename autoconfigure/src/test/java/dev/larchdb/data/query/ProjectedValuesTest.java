package dev.larchdb.data.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import tools.jackson.databind.json.JsonMapper;

/** Whatever loads in an entity can be projected. */
class ProjectedValuesTest {
    enum Colour {
        RED,
        BLUE
    }

    static class Box {
        boolean isSealed = true;
        EnumMap<Colour, Integer> stock = new EnumMap<>(Map.of(Colour.BLUE, 2));
    }

    @Entity
    static class Paint {
        @Id
        public Long id;

        boolean isActive = true;
        Boolean isListed = false;
        EnumSet<Colour> colours = EnumSet.of(Colour.RED);
        EnumSet<Colour> none = EnumSet.noneOf(Colour.class);
        EnumMap<Colour, Integer> stock = new EnumMap<>(Map.of(Colour.RED, 1));
        List<Colour> mixed = List.of(Colour.BLUE, Colour.RED);
        Map<Colour, Box> boxes = Map.of(Colour.RED, new Box());
        Deque<String> steps = new ArrayDeque<>(List.of("stir", "apply"));
        Box box = new Box();

        @Link
        Paint base;
    }

    interface Containers {
        EnumSet<Colour> getColours();

        EnumSet<Colour> getNone();

        EnumSet<Colour> getMixed();

        EnumMap<Colour, Integer> getStock();

        Optional<EnumMap<Colour, BoxView>> getBoxes();

        Deque<String> getSteps();

        default int kinds() {
            return getStock().size();
        }
    }

    interface BoxView {
        boolean isSealed();

        EnumMap<Colour, Integer> getStock();
    }

    record BoxRecord(boolean sealed, EnumMap<Colour, Long> stock) {}

    record ContainerRecord(
            EnumSet<Colour> colours, EnumSet<Colour> mixed, EnumMap<Colour, BoxRecord> boxes, Deque<String> steps) {}

    interface Flags {
        boolean isActive();

        Boolean getListed();

        boolean isBoxSealed();

        BoxView getBox();
    }

    record FlagRecord(boolean active, boolean isActive, Boolean baseActive) {}

    interface Stock {
        EnumMap<Colour, Integer> getStock();
    }

    interface Open {
        boolean isActive();

        EnumMap<Colour, Integer> getStock();

        @Value("#{@prefix + target.id}")
        String getLabel();
    }

    interface Paints extends LarchRepository<Paint, Long> {}

    @AutoClose
    private final LarchDatabase database = LarchDatabase.inMemory();

    private final LarchTemplate template = new LarchTemplate(database);

    @BeforeEach
    void fill() {
        Paint paint = template.save(new Paint());
        paint.base = paint;
        template.save(paint);
    }

    @Test
    void anInterfaceGivesEveryKindOfContainer() {
        Containers view = as(Containers.class);

        assertThat(view.getColours()).containsExactly(Colour.RED);
        assertThat(EnumSet.complementOf(view.getNone())).hasSize(2);
        assertThat(view.getMixed()).containsExactly(Colour.RED, Colour.BLUE);
        assertThat(view.getStock()).isEqualTo(Map.of(Colour.RED, 1));
        assertThat(view.getBoxes().orElseThrow().get(Colour.RED).getStock()).isEqualTo(Map.of(Colour.BLUE, 2));
        assertThat(view.getSteps()).containsExactly("stir", "apply");
        assertThat(view.kinds()).isOne();
        assertThat(JsonMapper.shared().writeValueAsString(as(Stock.class))).isEqualTo("{\"stock\":{\"RED\":1}}");
    }

    @Test
    void aRecordGivesEveryKindOfContainer() {
        ContainerRecord view = as(ContainerRecord.class);

        assertThat(view.colours()).containsExactly(Colour.RED);
        assertThat(view.mixed()).containsExactly(Colour.RED, Colour.BLUE);
        assertThat(view.boxes())
                .isEqualTo(Map.of(Colour.RED, new BoxRecord(true, new EnumMap<>(Map.of(Colour.BLUE, 2L)))));
        assertThat(view.steps()).containsExactly("stir", "apply");
    }

    @Test
    void aBooleanFieldMayStartWithIs() {
        Flags view = as(Flags.class);

        assertThat(view.isActive()).isTrue();
        assertThat(view.getListed()).isFalse();
        assertThat(view.isBoxSealed()).isTrue();
        assertThat(view.getBox().isSealed()).isTrue();
        assertThat(as(FlagRecord.class)).isEqualTo(new FlagRecord(true, true, true));
    }

    @Test
    void anOpenInterfaceGivesThemToo() {
        Open view = as(Open.class);

        assertThat(view.isActive()).isTrue();
        assertThat(view.getStock()).isEqualTo(Map.of(Colour.RED, 1));
    }

    @Test
    void anExpressionReachesTheBeansOfTheTemplatesContext() {
        try (GenericApplicationContext context = context()) {
            template.setApplicationContext(context);

            assertThat(as(Open.class).getLabel()).isEqualTo("No. 1");
            assertThat(template.asOf(database.history().latest())
                            .query(Paint.class)
                            .as(Open.class)
                            .list())
                    .extracting(Open::getLabel)
                    .containsExactly("No. 1");
        }
    }

    @Test
    void anExpressionReachesTheBeansOfTheRepositorysContext() {
        try (GenericApplicationContext context = context()) {
            LarchRepositoryFactory factory = new LarchRepositoryFactory(template);
            factory.setBeanFactory(context);
            Paints paints = factory.getRepository(Paints.class);
            Example<Paint> any = Example.of(new Paint(), ExampleMatcher.matchingAny());

            List<Open> views = List.of(
                    paints.query().as(Open.class).list().get(0),
                    paints.findBy(any, query -> query.as(Open.class).firstValue()),
                    paints.asOf(database.history().latest())
                            .query()
                            .as(Open.class)
                            .list()
                            .get(0));

            assertThat(views).extracting(Open::getLabel).containsOnly("No. 1");
        }
    }

    private static GenericApplicationContext context() {
        GenericApplicationContext context = new GenericApplicationContext();
        context.registerBean("prefix", String.class, () -> "No. ");
        context.refresh();
        return context;
    }

    private <V> V as(Class<V> type) {
        return template.query(Paint.class).as(type).one().orElseThrow();
    }
}
