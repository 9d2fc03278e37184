package io.gridloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** The console and the reports, in headless Chromium. */
@Tag("integration")
class BrowserTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)></script>";

  @TempDir Path out;
  private ChromeDriver browser;

  @BeforeEach
  void open() {
    Logger.getLogger("org.openqa.selenium").setLevel(Level.SEVERE);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Tools.find("chromium", "chromium-browser", "google-chrome").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1440,900");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Tools.find("chromedriver").toFile())
                .build(),
            options);
  }

  @AfterEach
  void quit() {
    if (browser != null) {
      browser.quit();
    }
  }

  private String text(String id) {
    return String.valueOf(
        browser.executeScript("return document.getElementById(arguments[0]).innerText", id));
  }

  /** In one step, since the lists are rebuilt as they change. */
  private void click(String selector) {
    browser.executeScript("document.querySelector(arguments[0]).click()", selector);
  }

  private void awaitText(String id, String part) {
    await().untilAsserted(() -> assertThat(text(id)).contains(part));
  }

  /** A request that fails while the server is away is logged too, but is no fault of a script. */
  private void assertNoScriptErrors() {
    assertThat(browser.manage().logs().get("browser").getAll())
        .noneMatch(entry -> !entry.getMessage().contains("net::ERR_"));
  }

  @Test
  void aVisitorTripsALineAndWatchesTheViolationAppearAndClear() {
    try (Cli demo = Cli.start("demo", "--speed", 8, "--port", 0, "--out", out)) {
      browser.get(demo.awaitOutput("Console: (\\S+)"));
      awaitText("violations", "branch-43");
      browser.findElement(By.id("search")).sendKeys("branch-31");
      awaitText("switch", "Reclose");
      browser.findElement(By.id("switch")).click();
      awaitText("state", "secure");

      // A search puts the line's middle at the middle of the diagram, where the click lands.
      browser.findElement(By.id("search")).sendKeys(Keys.BACK_SPACE, Keys.BACK_SPACE, "52");
      new Actions(browser)
          .moveToElement(browser.findElement(By.cssSelector("#diagram canvas")))
          .click()
          .perform();
      awaitText("state", "correcting");
      awaitText("moves", "relieves branch-");
      awaitText("state", "secure");
      click("#tabs button:last-child");
      awaitText("listed", "lowered gen-");
      click("#tabs button:first-child");
      awaitText("listed", "outages screened");
      click("#listed button");
      awaitText("what-if", "is lost: branch-");
      new Actions(browser).sendKeys(Keys.ESCAPE).perform();
      await().until(() -> !browser.findElement(By.id("what-if")).isDisplayed());
      assertThat(text("selected")).contains("branch-52", "open");
      assertThat(browser.findElements(By.cssSelector("#charts canvas"))).hasSize(5);

      browser.findElement(By.id("drop")).sendKeys(Keys.END);
      awaitText("state", "stale");
      browser.findElement(By.id("drop")).sendKeys(Keys.HOME);
      awaitText("state", "secure");
      assertNoScriptErrors();
    }
  }

  @Test
  void namesStayTextAndALostConnectionShowsAndHeals() throws IOException {
    List<String> on = SharedCluster.on("seen");
    Path named =
        Files.writeString(
            out.resolve("named.m"),
            Files.readString(Cli.EXAMPLES.resolve("five-bus.m"))
                .replace("'City'", "'" + MARKUP + "'"));
    Cli.ok("grid", "publish", named, "--grid", MARKUP + "&#", on);
    Cli.ok("grid", "publish", "ieee118", on);
    String url;
    try (Cli console = Cli.start("console", "--port", 0, on)) {
      url = console.awaitOutput("Console: (\\S+)");
      browser.get(url);
      awaitText("grids", MARKUP);
      browser.findElement(By.partialLinkText("onerror")).click();
      await().until(() -> browser.findElements(By.cssSelector("#violations li")).size() == 1);
      browser.findElement(By.id("search")).sendKeys("onerror");
      awaitText("selected", "bus-3 " + MARKUP);
      assertThat(browser.findElement(By.id("demo")).isDisplayed()).isFalse();
    }
    awaitText("lost", "No connection");
    try (Cli console = Cli.start("console", "--port", URI.create(url).getPort(), on)) {
      console.awaitOutput("Console");
      await().until(() -> !browser.findElement(By.id("lost")).isDisplayed());
    }
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertNoScriptErrors();
  }

  @Test
  void eachReportOpensByItselfWithAVerdictAndCharts() throws IOException {
    Path scenario =
        Files.writeString(
            out.resolve("<img src=x onerror=alert(1)>.yaml"),
            Files.readString(Cli.EXAMPLES.resolve("line-trip.yaml")));
    Cli.ok("simulate", scenario, "--out", out.resolve("simulate"));
    Cli.ok(
        "replay",
        Cli.EXAMPLES.resolve("recording.csv"),
        "--case",
        Cli.EXAMPLES.resolve("five-bus.m"),
        SharedCluster.on("report"),
        "--out",
        out.resolve("replay"));
    Cli.ok("study", "--only", "dynamic", "--law", "paper", "--out", out.resolve("study"));
    Map.of(
            "simulate",
            "Cleared at",
            "replay",
            "1 incident in 26 cycles",
            "study",
            "All 1 runs ended secure")
        .forEach(
            (kind, verdict) -> {
              browser.get(out.resolve(kind).resolve("report.html").toUri().toString());
              assertThat(browser.findElement(By.cssSelector("main > :first-child")).getText())
                  .contains(verdict);
              assertThat(browser.findElements(By.cssSelector("figure canvas")))
                  .hasSizeGreaterThanOrEqualTo(3);
              assertThat(browser.findElements(By.tagName("img"))).isEmpty();
              assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
            });
  }
}
