package dev.larchdb.autoconfigure;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.LarchPersistentEntity;
import dev.larchdb.data.mapping.LarchPersistentProperty;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Warns an application that uses Jackson 2, for which there is no module that writes links as ids. It keeps quiet where
 * that is only some library's dependency beside Jackson 3, or where no entity has a link to nest.
 */
record Jackson2Warning(ApplicationContext context, LarchMappingContext mapping) implements SmartInitializingSingleton {
    static final String MAPPER = "com.fasterxml.jackson.databind.ObjectMapper";

    @Override
    public void afterSingletonsInstantiated() {
        if (isInUse()) {
            anyLink()
                    .ifPresent(link -> LogFactory.getLog(Jackson2Warning.class)
                            .warn("This application uses Jackson 2, but Larch writes links as ids only with Jackson 3."
                                    + " Jackson 2 writes out the whole target of a link such as " + link + ", with all"
                                    + " its properties, and nests without end where links lead back. Move to Jackson 3"
                                    + " (spring-boot-starter-jackson), or give Jackson 2 projections in place of"
                                    + " entities, or put @JsonIgnore on the links."));
        }
    }

    private boolean isInUse() {
        ClassLoader loader = context.getClassLoader();
        return !ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", loader)
                || context.getBeanNamesForType(ClassUtils.resolveClassName(MAPPER, loader), true, false).length > 0
                || Stream.of("spring.http.converters.preferred-json-mapper", "spring.http.codecs.preferred-json-mapper")
                        .map(context.getEnvironment()::getProperty)
                        .anyMatch("jackson2"::equalsIgnoreCase);
    }

    private Optional<String> anyLink() {
        return mapping.getPersistentEntities().stream()
                .flatMap(Jackson2Warning::propertiesOf)
                .filter(property -> property.isInverse() || (property.isLink() && !property.isOwned()))
                .map(link -> link.getOwner().getType().getSimpleName() + "." + link.getName())
                .sorted()
                .findFirst();
    }

    private static Stream<LarchPersistentProperty> propertiesOf(LarchPersistentEntity<?> entity) {
        return StreamSupport.stream(entity.spliterator(), false);
    }
}
