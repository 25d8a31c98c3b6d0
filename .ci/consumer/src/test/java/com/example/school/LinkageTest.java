package com.example.school;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/**
 * Larch's jars are compiled against the newest Spring Boot. There a call may bind to an overload or a return type that
 * an older one lacks, even though the source compiles on both. Classes that are absent here are left to the compiler.
 */
class LinkageTest {
    private static final Set<Integer> FIELD_AND_METHOD_TAGS = Set.of(9, 10, 11);
    private static final String ABSENT = "absent";

    private final Map<String, Set<String>> members = new HashMap<>();

    @Test
    void everyMemberThatLarchUsesExistsInThisVersion() throws IOException {
        Set<String> found = new TreeSet<>();
        Set<String> missing = new TreeSet<>();
        for (Resource file : new PathMatchingResourcePatternResolver().getResources("classpath*:dev/larchdb/**/*.class")) {
            ClassReader type = new ClassReader(file.getContentAsByteArray());
            char[] buffer = new char[type.getMaxStringLength()];
            for (int constant = 1; constant < type.getItemCount(); constant++) {
                int at = type.getItem(constant);
                if (at == 0 || !FIELD_AND_METHOD_TAGS.contains(type.readByte(at - 1))) {
                    continue;
                }
                String owner = type.readClass(at, buffer);
                int nameAndType = type.getItem(type.readUnsignedShort(at + 2));
                String member = type.readUTF8(nameAndType, buffer) + type.readUTF8(nameAndType + 2, buffer);
                if (!owner.startsWith("java/") && !membersOf(owner).contains(ABSENT)) {
                    (membersOf(owner).contains(member) ? found : missing).add(owner + "." + member);
                }
            }
        }
        assertThat(missing).isEmpty();
        assertThat(found)
                .anyMatch(member -> member.startsWith("org/springframework/data/"))
                .anyMatch(member -> member.startsWith("tools/jackson/"));
    }

    /** Returns the names with descriptors, those that are inherited included. */
    private Set<String> membersOf(String type) {
        if (!members.containsKey(type)) {
            members.put(type, read(type));
        }
        return members.get(type);
    }

    private Set<String> read(String name) {
        try (InputStream in = getClass().getResourceAsStream("/" + name + ".class")) {
            if (in == null) {
                return Set.of(ABSENT);
            }
            Set<String> all = new HashSet<>();
            ClassReader type = new ClassReader(in);
            for (String parent : type.getInterfaces()) {
                all.addAll(membersOf(parent));
            }
            if (type.getSuperName() != null) {
                all.addAll(membersOf(type.getSuperName()));
            }
            all.removeIf(member -> member.startsWith("<init>"));
            type.accept(new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public FieldVisitor visitField(int access, String field, String descriptor, String signature, Object value) {
                    all.add(field + descriptor);
                    return null;
                }

                @Override
                public MethodVisitor visitMethod(int access, String method, String descriptor, String signature, String[] thrown) {
                    all.add(method + descriptor);
                    return null;
                }
            }, ClassReader.SKIP_CODE);
            return all;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
