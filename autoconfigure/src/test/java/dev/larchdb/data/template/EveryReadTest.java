package dev.larchdb.data.template;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.annotation.CompositeIndex;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.LinkCollection;
import dev.larchdb.engine.eav.query.Aggregate;
import dev.larchdb.engine.eav.query.Criteria;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;

/** Random reads, by every plan and through lazy links, against random changes to a hierarchy with all kinds of link. */
class EveryReadTest extends WithTemplate {
    private static final int ROUNDS = Integer.getInteger("larch.rounds", 3000);
    private static final int TICKETS = 14;
    private static final int USERS = 4;

    @Entity
    @CompositeIndex({"state", "rank"})
    static class Ticket {
        @Id
        Long id;

        @Indexed
        Integer rank;

        Integer state;
        Integer size;

        @Indexed
        List<Integer> tags;

        @Link
        User assignee;

        @Link
        Set<User> watchers = new HashSet<>();

        @Link(owned = true)
        List<Remark> remarks = new ArrayList<>();

        @Override
        public String toString() {
            return getClass().getSimpleName() + id + ":" + rank + state + size + tags;
        }
    }

    @Entity
    static class Bug extends Ticket {}

    @Entity
    record Remark(@Id Long id, @Indexed Integer votes) {}

    @Entity
    record User(
            @Id Long id,
            @Indexed Integer team,
            @Inverse("assignee") List<Ticket> assigned,
            @Inverse("watchers") Set<Ticket> watching) {}

    @Entity
    record Unrelated(@Id Long id) {}

    record Line(Long id, Integer assigneeTeam) {}

    private record Read(String description, Function<LarchTemplate, Object> reader) {
        String on(LarchTemplate template) {
            return String.valueOf(reader.apply(template));
        }
    }

    private final Random random = new Random(Long.getLong("larch.seed", 1));

    @BeforeEach
    void fill() {
        Stream.of(Ticket.class, Bug.class, Unrelated.class).forEach(template::register);
        for (int i = 0; i < 100; i++) {
            change();
        }
    }

    @Test
    void aTransactionWhoseAnswerHasChangedDoesNotCommit() {
        int changed = 0;
        int committed = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Read read = read();
            String before = read.on(template);
            boolean commits = commitsAfter(read);
            if (!read.on(template).equals(before)) {
                changed++;
                assertThat(commits).as(read.description()).isFalse();
            }
            committed += commits ? 1 : 0;
        }
        assertThat(changed).isGreaterThan(ROUNDS / 50);
        assertThat(committed).isGreaterThan(ROUNDS / 5);
    }

    @Test
    void ownWritesTheCommitAndThePastGiveOneAnswer() {
        for (int round = 0; round < ROUNDS / 3; round++) {
            Read read = read();
            List<String> answers = new ArrayList<>();
            inTransaction(() -> {
                change();
                rolledBack(this::change);
                answers.add(read.on(template));
            });
            long then = lastCommit();
            answers.add(read.on(template));
            change();

            assertThat(answers).as(read.description()).containsOnly(read.on(template.asOf(then)));
        }
    }

    private boolean commitsAfter(Read read) {
        try {
            inTransaction(() -> {
                read.on(template);
                elsewhere(this::change);
                template.save(new Unrelated(null));
            });
            return true;
        } catch (ConcurrencyFailureException e) {
            return false;
        }
    }

    private boolean change() {
        long id = id(TICKETS);
        User user = template.findById(User.class, id(USERS)).orElse(null);
        Ticket ticket = template.findById(Ticket.class, id).orElseGet(random.nextBoolean() ? Ticket::new : Bug::new);
        ticket.id = id;
        switch (random.nextInt(13)) {
            case 0 -> {
                return template.deleteById(Ticket.class, id);
            }
            case 1 -> {
                return random.nextInt(3) == 0 && template.deleteById(User.class, id(USERS));
            }
            case 2, 3 -> {
                return template.save(new User(id(USERS), value(), null, null)) != null;
            }
            case 4, 5 -> ticket.rank = value();
            case 6 -> ticket.state = value();
            case 7 -> ticket.size = value();
            case 8 -> ticket.tags = random.ints(random.nextInt(3), 0, 4).boxed().toList();
            case 9 -> ticket.assignee = user;
            case 10 -> {
                if (user != null && !ticket.watchers.remove(user)) {
                    ticket.watchers.add(user);
                }
            }
            case 11 -> ticket.remarks.add(0, new Remark(null, value()));
            default -> ticket.remarks.clear();
        }
        return template.save(ticket) != null;
    }

    private Read read() {
        if (random.nextInt(8) == 0) {
            return lazyRead(random.nextInt(5), id(USERS), id(TICKETS));
        }
        Class<? extends Ticket> type = random.nextInt(4) == 0 ? Bug.class : Ticket.class;
        Criteria criteria = criteria(2);
        String path = pick("id", "rank", "state", "size", "assignee.team");
        Sort sort = Sort.by(pick(Sort.Direction.values()), path);
        int kind = random.nextInt(11);
        int number = random.nextInt(4);
        return new Read(kind + " of " + type.getSimpleName() + " where " + criteria + " by " + sort, source -> {
            EntityQuery<? extends Ticket> query = source.query(type).where(criteria);
            return switch (kind) {
                case 0 -> query.count();
                case 1 -> query.exists();
                case 2 -> query.max(path, Long.class);
                case 3 -> query.min(path, Long.class);
                case 4 -> query.groupBy("state").aggregate(Aggregate.count(), Aggregate.sum(path));
                case 5 -> query.orderBy(sort).skip(number).limit(1).list();
                case 6 -> query.page(PageRequest.of(number, 2, sort)).getTotalElements();
                case 7 -> query.slice(PageRequest.of(number, 2, sort)).hasNext();
                case 8 ->
                    query.orderBy(sort).as(Line.class).skip(number).limit(2).list();
                case 9 -> {
                    Map<String, ?> keys = path.equals("id") ? Map.of("id", 5L) : Map.of(path, number, "id", 5L);
                    yield query.orderBy(sort)
                            .limit(2)
                            .scroll(ScrollPosition.backward(keys))
                            .getContent();
                }
                default -> {
                    try (Stream<? extends Ticket> found = query.orderBy(sort).stream()) {
                        yield found.findFirst();
                    }
                }
            };
        });
    }

    private static Read lazyRead(int kind, long userId, long ticketId) {
        Ticket probe = new Ticket();
        probe.id = ticketId;
        return new Read(
                "lazy read " + kind,
                source -> source.findById(User.class, userId).map(user -> switch (kind) {
                    case 0 -> user.watching().size();
                    case 1 -> user.watching().contains(probe);
                    case 2 -> user.assigned().isEmpty();
                    case 3 -> ((LinkCollection<?>) user.assigned()).ids();
                    default ->
                        user.watching().stream().map(ticket -> ticket.remarks).toList();
                }));
    }

    private Criteria criteria(int depth) {
        int value = random.nextInt(4);
        String path = pick("id", "rank", "state", "size", "tags", "assignee.team", "watchers.team", "remarks.votes");
        return switch (random.nextInt(depth == 0 ? 9 : 14)) {
            case 0 -> Criteria.all();
            case 1, 2 -> where(path).is(value);
            case 3 -> where(path).greaterThan(value);
            case 4 -> where(path).in(List.of(value, value + 2));
            case 5 -> where(pick("rank", "state", "assignee", "assignee.team")).isNull();
            case 6 -> where(pick("assignee", "watchers")).is(id(USERS));
            case 7 -> where(pick("watchers", "remarks", "tags")).isEmpty();
            case 8 -> where("state").is(value).and(where("rank").atMost(2));
            case 9, 10 -> criteria(depth - 1).and(criteria(depth - 1));
            case 11 -> criteria(depth - 1).or(criteria(depth - 1));
            case 12 -> where("assignee.assigned").some(criteria(0));
            default -> criteria(depth - 1).negate();
        };
    }

    private long id(int bound) {
        return 1L + random.nextInt(bound);
    }

    private Integer value() {
        return random.nextInt(5) == 0 ? null : random.nextInt(4);
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
