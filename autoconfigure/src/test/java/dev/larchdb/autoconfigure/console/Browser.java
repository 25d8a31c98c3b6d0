package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.Command;
import org.openqa.selenium.remote.CommandInfo;
import org.openqa.selenium.remote.HttpCommandExecutor;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.remote.http.HttpClient;
import org.openqa.selenium.remote.http.HttpMethod;

/** Headless Chromium, under the driver that is installed with it. Nothing is downloaded, and no name is resolved. */
final class Browser implements AutoCloseable {

    private static final String DEVTOOLS = "devtools";
    private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("larch.browser.seconds", 30));

    private final ChromeDriverService service;
    private final RemoteWebDriver driver;

    private Browser(File chromium, File chromedriver) throws IOException {
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium)
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1280,900",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            // Chromium refuses to start as root with its sandbox.
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.WARNING.getName()));
        service = new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver)
                .usingAnyFreePort()
                .build();
        service.start();
        try {
            driver = new RemoteWebDriver(
                    new HttpCommandExecutor(
                            HttpClient.Factory.createDefault().createClient(service.getUrl()),
                            Map.of(DEVTOOLS, new CommandInfo("/session/:sessionId/goog/cdp/execute", HttpMethod.POST)),
                            service.getUrl()),
                    options);
        } catch (RuntimeException e) {
            service.stop();
            throw e;
        }
    }

    /** Skips the test if there is no browser, except in CI. */
    static Browser start() throws IOException {
        Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
        Optional<File> chromedriver = onPath("chromedriver");
        boolean found = chromium.isPresent() && chromedriver.isPresent();
        String advice =
                "The console's browser tests need chromium and chromedriver on the PATH: apt-get install chromium chromium-driver";
        if ("true".equals(System.getenv("CI"))) {
            assertThat(found).as(advice).isTrue();
        } else if (!found) {
            System.err.println("Skipped. " + advice);
        }
        assumeTrue(found, advice);
        return new Browser(chromium.orElseThrow(), chromedriver.orElseThrow());
    }

    void open(String url) {
        driver.get("about:blank");
        driver.get(url);
    }

    /** Makes the window as wide as a telephone, or with 0 as wide as it was. */
    void narrowTo(int width) {
        command(
                width == 0 ? "Emulation.clearDeviceMetricsOverride" : "Emulation.setDeviceMetricsOverride",
                width == 0 ? Map.of() : Map.of("width", width, "height", 740, "deviceScaleFactor", 1, "mobile", false));
    }

    void saveDownloadsIn(Path directory) {
        command("Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", directory.toString()));
    }

    /** Does something in a second tab, which a click has opened, and closes that. */
    void inOtherTab(Runnable steps) {
        String own = driver.getWindowHandle();
        eventually(() -> assertThat(driver.getWindowHandles()).hasSize(2));
        driver.getWindowHandles().stream().filter(tab -> !tab.equals(own)).forEach(driver.switchTo()::window);
        try {
            steps.run();
        } finally {
            driver.close();
            driver.switchTo().window(own);
        }
    }

    void back() {
        driver.navigate().back();
    }

    /** Clicks the link or button with this text or label; in a dialog, if one is open. */
    void click(String text) {
        String scope = texts("dialog[open]").isEmpty() ? "//" : "//dialog//";
        eventually(() -> {
            assertSettled();
            driver.findElement(By.xpath(scope + "*[self::a or self::button][normalize-space()='" + text
                            + "' or @aria-label='" + text + "']"))
                    .click();
        });
    }

    WebElement find(String selector) {
        eventually(() -> {
            assertSettled();
            driver.findElement(By.cssSelector(selector));
        });
        return driver.findElement(By.cssSelector(selector));
    }

    void fill(String selector, String text) {
        find(selector).clear();
        find(selector).sendKeys(text);
    }

    /** Presses keys in whatever has the focus. */
    void press(CharSequence... keys) {
        eventually(this::assertSettled);
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Presses keys without waiting for what is loading. */
    void pressAtOnce(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Takes the choice that has this text from a field's list. */
    void choose(String text) {
        eventually(() -> {
            assertSettled();
            driver.findElement(By.xpath("//li[@role='option'][span[normalize-space()='" + text + "']]"))
                    .click();
        });
    }

    String value(String selector) {
        return String.valueOf(script("return document.querySelector(arguments[0])?.value", selector));
    }

    /** Waits until a script gives this result. */
    void finds(String expression, Object expected) {
        eventually(
                () -> assertThat(script("return " + expression)).as(expression).isEqualTo(expected));
    }

    /** Tells whether an element is what a click on its middle would hit. */
    boolean isInSight(String selector) {
        return Boolean.TRUE.equals(script("""
                const element = document.querySelector(arguments[0]);
                const box = element.getBoundingClientRect();
                return element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
                """, selector));
    }

    void pressWith(CharSequence modifier, String key) {
        eventually(this::assertSettled);
        new Actions(driver).keyDown(modifier).sendKeys(key).keyUp(modifier).perform();
    }

    /** Waits until the first element that the selector finds has these texts, in order. */
    void shows(String selector, String... texts) {
        eventually(() -> assertThat(texts(selector)).first().asString().containsSubsequence(texts));
    }

    List<String> texts(String selector) {
        List<?> texts = (List<?>) script(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText ?? e.textContent)", selector);
        return texts.stream().map(String::valueOf).toList();
    }

    Object script(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** Returns and forgets the script errors and breaches of the policy. A request to the API that failed is neither. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("/api/") || !message.contains("Failed to load resource"))
                .toList();
    }

    /** Leaves a picture in target/screenshots. */
    void screenshot(String name) throws IOException {
        eventually(() -> assertThat(texts("[aria-busy=true]")).isEmpty());
        Files.write(
                Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            service.stop();
        }
    }

    private void command(String name, Map<String, Object> parameters) {
        try {
            driver.getCommandExecutor()
                    .execute(new Command(driver.getSessionId(), DEVTOOLS, Map.of("cmd", name, "params", parameters)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void assertSettled() {
        assertThat(texts("main[aria-busy=true], dialog [aria-busy=true], .choices[aria-busy=true]"))
                .isEmpty();
    }

    static void eventually(ThrowingRunnable check) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(30))
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(check);
    }

    private static Optional<File> onPath(String... names) {
        return Stream.of(names)
                .flatMap(name -> Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getenv("PATH"))
                        .flatMap(directory -> Stream.of(new File(directory, name), new File(directory, name + ".exe"))))
                .filter(file -> file.isFile() && file.canExecute())
                .findFirst();
    }
}
