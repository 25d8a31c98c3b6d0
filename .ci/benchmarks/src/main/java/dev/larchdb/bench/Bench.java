package dev.larchdb.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.FileSystemUtils;

/** Runs the named sections, or all, and prints their tables. With {@code --tiny} it only shows that they work. */
public final class Bench {
    private Bench() {}

    interface Section {
        void run(Jmh jmh, Report report) throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("repositories", Tables::repositories);
        sections.put("provider", Tables::provider);
        sections.put("cold", Tables::cold);
        sections.put("service", Service::measure);
        sections.put("release", Tables::release);
        sections.put("declared", Tables::declared);
        sections.put("scans", Tables::scans);
        sections.put("reports", Tables::reports);
        sections.put("engine", Tables::engine);
        sections.put("durability", Tables::durability);
        sections.put("concurrency", Tables::concurrency);
        sections.put("contention", Tables::contention);
        sections.put("growth", Tables::growth);
        sections.put("costs", Costs::measure);
        sections.put("globals", Tables::globals);
        sections.put("encryption", Encryption::measure);
        sections.put("footprint", Footprint::measure);
        sections.put("startup", Startup::measure);
        sections.put("postgres", SharedTables::measure);
        sections.put("shares", SharedTables::shares);

        List<String> chosen = new ArrayList<>(List.of(arguments));
        System.setProperty(Scale.TINY_PROPERTY, String.valueOf(chosen.remove("--tiny")));
        if (!sections.keySet().containsAll(chosen)) {
            System.err.println("Usage: .ci/bench [--tiny] " + sections.keySet());
            System.exit(2);
        }
        Path work = Files.createTempDirectory(Path.of("target"), "bench").toAbsolutePath();
        System.setProperty(Scale.WORK_PROPERTY, work.toString());
        // JMH's lock admits one run at a time, and runs that take turns need several.
        System.setProperty("jmh.ignoreLock", "true");
        Report report = new Report();
        try {
            for (String name : chosen.isEmpty() ? sections.keySet() : chosen) {
                sections.get(name).run(new Jmh(), report);
                report.print();
            }
        } finally {
            FileSystemUtils.deleteRecursively(work);
        }
    }
}
