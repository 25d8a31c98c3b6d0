package dev.larchdb.autoconfigure.backup;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.engine.LarchDatabase;
import java.nio.file.Path;
import java.util.Optional;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.util.StringUtils;

/** Offers {@link LarchBackups}, and runs it on a schedule if one is set. Until the first backup it creates nothing. */
@AutoConfiguration(after = LarchAutoConfiguration.class)
@ConditionalOnSingleCandidate(LarchDatabase.class)
@EnableConfigurationProperties(LarchBackupProperties.class)
public final class LarchBackupAutoConfiguration {

    LarchBackupAutoConfiguration() {}

    @Bean
    LarchBackups larchBackups(LarchDatabase database, LarchBackupProperties properties) {
        if (properties.getKeep() < 1) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.backup.keep", properties.getKeep(), "At least one backup must be kept.");
        }
        return new LarchBackups(database, directory(database, properties), properties.getKeep());
    }

    @Bean
    BackupSchedule larchBackupSchedule(LarchBackups backups, LarchBackupProperties properties) {
        return new BackupSchedule(backups, properties);
    }

    private static Path directory(LarchDatabase database, LarchBackupProperties properties) {
        Optional<Path> own =
                database.options().path().map(path -> path.toAbsolutePath().normalize());
        String given = properties.getDirectory();
        Path directory = Path.of(
                        StringUtils.hasText(given)
                                ? given
                                : own.map(Path::toString).orElse("larch") + "-backups")
                .toAbsolutePath()
                .normalize();
        if (own.filter(directory::startsWith).isPresent()) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.backup.directory", given, "It lies in the database's own directory. Choose one outside it.");
        }
        return directory;
    }
}
