package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import java.nio.file.DirectoryNotEmptyException;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What a directory holds at opening, held against its manifest. */
final class Inventory {
    private static final Set<String> BEFORE_A_DATABASE = Set.of(DirectoryLock.NAME, ManifestFile.DRAFT, "lost+found");

    private final Volume volume;
    private final SortedSet<String> names;

    Inventory(Volume volume) {
        this.volume = volume;
        this.names = new TreeSet<>(volume.read("", volume.directory()::list));
    }

    boolean has(String name) {
        return names.contains(name);
    }

    /** Loads the manifest, and throws unless the directory is a whole database or may become one. It changes nothing. */
    void check(ManifestFile manifest) {
        if (has(ManifestFile.NAME)) {
            manifest.load();
            manifest.current().lengths().forEach(this::requireFile);
            return;
        }
        // The manifest is made first, so a database that has any other file once had one.
        if (names.stream().anyMatch(name -> FileId.numberIn(name) >= 0) || has(SpareKey.NAME)) {
            throw new DamagedDatabaseException(manifest.place(0), "the file is missing");
        }
        if (volume.readOnly()) {
            throw noDatabase(volume.pathOf(""));
        }
        for (String name : names) {
            if (!isBeforeADatabase(name)) {
                throw new StorageException(
                        volume.pathOf("") + " is not a Larch database, and it holds other files, such as " + name
                                + ". Nothing was changed. Give the database an empty or new directory.",
                        new DirectoryNotEmptyException(volume.pathOf("")));
            }
        }
    }

    /** Tells whether a directory that has a file of this name may still become a database. */
    static boolean isBeforeADatabase(String name) {
        return name.startsWith(".") || BEFORE_A_DATABASE.contains(name);
    }

    static StorageException noDatabase(String place) {
        return new StorageException("There is no Larch database in " + place + ". Check the path.");
    }

    private void requireFile(FileId id, long length) {
        StoredFile file = new StoredFile(volume, id);
        if (!has(id.name())) {
            throw file.damage(0, "the file is missing");
        }
        long size = file.size();
        if (size < length) {
            throw file.damage(size, "the file ends here, but " + length + " bytes were written");
        }
    }

    /** Removes what a crash or an abandoned change left unfinished. */
    void removeUnlisted(Manifest manifest) {
        // A process that was killed may have renamed this manifest into place without making that durable.
        volume.syncNames();
        Set<String> listed =
                manifest.lengths().keySet().stream().map(FileId::name).collect(Collectors.toSet());
        volume.openFiles().stream()
                .filter(file -> !listed.contains(file.id().name()))
                .forEach(StoredFile::close);
        for (String name : names) {
            long number = FileId.numberIn(name);
            volume.numberFilesAfter(number);
            if (number >= 0 ? !listed.contains(name) : name.equals(ManifestFile.DRAFT) || name.equals(SpareKey.DRAFT)) {
                volume.remove(name);
            }
        }
    }
}
