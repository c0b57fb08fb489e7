package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.diameterjca.interop.Prerequisites;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, for pages on loopback. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Prerequisites.requireProgram("chromium", "chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
                        "--window-size=1280,1050");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        // With both paths given, Selenium downloads nothing.
        File chromedriver = new File(Prerequisites.requireProgram("chromedriver", "chromium-driver"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .build(),
                options);
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** The text of each match, all read at one moment. */
    List<String> texts(String selector) {
        List<?> texts = (List<?>) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)", selector);
        return texts.stream().map(String::valueOf).toList();
    }

    /** Script errors, failed loads and breaches of the page's policy, since the last call. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    /** Opens a view of the page that is shown. */
    void show(String view) {
        driver.executeScript("location.hash = arguments[0]", view);
    }

    /** Waits for a match whose text has all the parts, in order. */
    void awaitText(String selector, String... parts) {
        String pattern = Stream.of(parts).map(Pattern::quote).collect(Collectors.joining(".*", "(?s).*", ".*"));
        soon().untilAsserted(() ->
                assertThat(texts(selector)).as(String.join(" … ", parts)).anyMatch(text -> text.matches(pattern)));
    }

    /** Clicks the button with that label, in the first match whose text has the part. */
    void press(String selector, String part, String label) {
        soon().ignoreExceptions().until(() -> {
            ((WebElement) driver.executeScript("""
            const [selector, part, label] = arguments;
            const within = [...document.querySelectorAll(selector)].find(each => each.textContent.includes(part));
            return [...within.querySelectorAll("button:enabled")].find(each => each.textContent === label);
            """, selector, part, label)).click();
            return true;
        });
    }

    void emulate(int width, String colourScheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 860, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
    }

    static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(30)).pollInSameThread();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
