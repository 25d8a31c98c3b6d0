package dev.larchdb.jpa.internal;

import dev.larchdb.jpa.internal.error.Obstacles;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;
import org.springframework.util.xml.StaxUtils;

/** An {@code orm.xml}. Of all that it can say, only default listeners have no annotation, so only those are read. */
record MappingFile(String name, @Nullable ClassLoader loader) {
    private static final Set<String> AROUND_LISTENERS = Set.of(
            "entity-mappings",
            "description",
            "persistence-unit-metadata",
            "persistence-unit-defaults",
            "entity-listeners");

    /** Returns the listeners of all entities, and notes whatever else the file says as an obstacle. */
    List<Class<?>> defaultListeners(Obstacles obstacles) {
        List<Class<?>> listeners = new ArrayList<>();
        Set<String> unread = new TreeSet<>();
        try (InputStream in = new ClassPathResource(name, loader).getInputStream()) {
            XMLStreamReader xml = StaxUtils.createDefensiveInputFactory().createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() != XMLStreamConstants.START_ELEMENT || AROUND_LISTENERS.contains(xml.getLocalName())) {
                    continue;
                }
                if (xml.getLocalName().equals("entity-listener")) {
                    listeners.add(ClassUtils.forName(String.valueOf(xml.getAttributeValue(null, "class")), loader));
                } else {
                    unread.add("<" + xml.getLocalName() + ">");
                }
            }
        } catch (IOException | XMLStreamException | ClassNotFoundException e) {
            obstacles.add(name + " cannot be read: " + e);
        }
        if (!unread.isEmpty()) {
            obstacles.add(name + " has " + String.join(", ", unread) + ", and Larch reads only the classes of default"
                    + " entity listeners from XML. Say the same with annotations.");
        }
        return listeners;
    }
}
