package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Properties;
import java.util.StringJoiner;

/** Where connections come from. */
public interface Connector {
    Connection connect() throws SQLException;

    /** Connects by a URL. Drivers quote a URL in their errors and logs, so they get its passwords apart from it. */
    static Connector to(String url) {
        int query = url.indexOf('?');
        String address = query < 0 ? url : url.substring(0, query);
        if (!address.startsWith("jdbc:") || address.matches("(?is).*(@|password\\s*=).*")) {
            throw malformed();
        }
        Properties secrets = new Properties();
        StringJoiner rest = new StringJoiner("&", address + "?", "").setEmptyValue(address);
        for (String parameter :
                query < 0 ? new String[0] : url.substring(query + 1).split("&", -1)) {
            String[] parts = parameter.split("=", 2);
            if (parts.length == 2 && parts[0].toLowerCase(Locale.ROOT).endsWith("password")) {
                secrets.setProperty(parts[0], decoded(parts[1]));
            } else if (parameter.matches("(?is).*password\\s*=.*")) {
                throw malformed();
            } else {
                rest.add(parameter);
            }
        }
        String plain = rest.toString();
        return () -> driverFor(plain).connect(plain, secrets);
    }

    private static IllegalArgumentException malformed() {
        return new IllegalArgumentException(
                "A JDBC URL has the form jdbc:postgresql://host:port/database?user=name&password=secret.");
    }

    private static Driver driverFor(String url) {
        try {
            return DriverManager.getDriver(url);
        } catch (SQLException e) {
            throw new StorageException(
                    "No JDBC driver accepts the URL. Check it, and put org.postgresql:postgresql on the class path.");
        }
    }

    private static String decoded(String value) {
        try {
            return URLDecoder.decode(value, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException quotesThePassword) {
            throw new IllegalArgumentException("The JDBC URL's password has a stray %. Write it as %25.");
        }
    }
}
