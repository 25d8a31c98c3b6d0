package dev.larchdb.data.mapping.internal.shape;

import static java.lang.invoke.MethodType.methodType;

import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sets the plain fields of a class through one method handle, which the JVM compiles as if it were the class's code. */
public final class FieldFiller {
    /**
     * An accessible field, and the place of its value.
     *
     * @param keepsDefault whether null leaves what the constructor put there
     */
    public record Target(Field field, int index, boolean keepsDefault) {}

    private static final MethodHandle SKIP = MethodHandles.empty(methodType(void.class, Object.class, Object.class));
    private static final MethodHandle IS_SET = Door.open(() -> MethodHandles.lookup()
            .findStatic(ClassShape.class, "isSet", methodType(boolean.class, boolean.class, Object.class)));

    private final MethodHandle all;

    public FieldFiller(List<Target> fields) {
        all = setting(fields);
    }

    /** Takes each field's value from its place among the properties. */
    public void fill(Object bean, @Nullable Object[] values) {
        Door.open(() -> {
            all.invokeExact(bean, values);
            return bean;
        });
    }

    /** Joins by halves, so that a class with hundreds of fields makes no deep chain. */
    private static MethodHandle setting(List<Target> fields) {
        if (fields.isEmpty()) {
            return MethodHandles.empty(methodType(void.class, Object.class, Object[].class));
        } else if (fields.size() > 1) {
            int half = fields.size() / 2;
            return MethodHandles.foldArguments(
                    setting(fields.subList(half, fields.size())), setting(fields.subList(0, half)));
        }
        Target field = fields.get(0);
        MethodHandle wanted = MethodHandles.insertArguments(IS_SET, 0, field.keepsDefault());
        MethodHandle set = MethodHandles.guardWithTest(
                MethodHandles.dropArguments(wanted, 0, Object.class),
                Door.open(() -> MethodHandles.lookup().unreflectSetter(field.field()))
                        .asType(SKIP.type()),
                SKIP);
        MethodHandle element = MethodHandles.arrayElementGetter(Object[].class);
        return MethodHandles.filterArguments(set, 1, MethodHandles.insertArguments(element, 1, field.index()));
    }
}
