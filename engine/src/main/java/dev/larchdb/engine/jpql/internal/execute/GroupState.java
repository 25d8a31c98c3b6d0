package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one group.
 *
 * @param sample where each source stood in its first row, from which whatever the keys decide is evaluated later
 */
@SuppressWarnings("ArrayRecordComponent")
record GroupState(@Nullable Object[] sample, Tally[] tallies) {
    static GroupState empty(RowSet.Block block) {
        Tally[] tallies = new Tally[block.aggregates().size()];
        Arrays.setAll(tallies, i -> new Tally(block.aggregates().get(i).measure()));
        return new GroupState(new Object[1 + 2 * block.from().size()], tallies);
    }

    /** Takes the frame's row as the sample, unless there is one. */
    void sampleOnce(List<Origin> from, Frame frame) {
        for (int i = 0; sample[0] == null && i < from.size(); i++) {
            sample[1 + 2 * i] = frame.value(from.get(i).alias());
            sample[2 + 2 * i] = frame.place(from.get(i).alias());
        }
        sample[0] = true;
    }

    void restore(List<Origin> from, Frame frame) {
        for (int i = 0; i < from.size(); i++) {
            Alias source = from.get(i).alias();
            Object value = sample[1 + 2 * i];
            WantedSlots shape = source.shape();
            frame.set(
                    source,
                    value == null || shape == null ? value : new Hit(frame.run(), shape, value),
                    sample[2 + 2 * i]);
        }
    }

    GroupState merge(GroupState later) {
        for (int i = 0; i < tallies.length; i++) {
            tallies[i].merge(later.tallies[i]);
        }
        return this;
    }

    static Form<GroupState> form(RowSet.Block block) {
        Tally.Partial partial = new Tally.Partial(
                block.aggregates().stream().map(Summary::measure).toList());
        return new Form<>() {
            @Override
            public long weigh(GroupState state) {
                return ValueForm.ARRAY.weigh(state.sample) + partial.weigh(state.tallies);
            }

            @Override
            public void write(KeyWriter out, GroupState state) {
                ValueForm.ARRAY.write(out, state.sample);
                partial.write(out, state.tallies);
            }

            @Override
            public GroupState read(KeyReader in) {
                return new GroupState(ValueForm.ARRAY.read(in), partial.read(in));
            }
        };
    }
}
