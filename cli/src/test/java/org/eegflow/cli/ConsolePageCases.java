package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eegflow.cli.ConsoleCluster.PATIENCE;
import static org.eegflow.cli.ConsoleTest.MARKUP;
import static org.eegflow.cli.ConsoleTest.PICTURES;
import static org.eegflow.cli.ConsoleTest.cluster;
import static org.eegflow.cli.ConsoleTest.recording;
import static org.eegflow.cli.ConsoleTest.root;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.eegflow.cli.cluster.Fixtures;
import org.eegflow.dsp.signal.Header;
import org.eegflow.export.AuditTrail;
import org.eegflow.export.Manifest;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.web.Browser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The pages, in a browser. {@link ConsoleTest} runs them. */
abstract class ConsolePageCases {
  private static final String RIGHT = "\uE014";
  private static final String CONTROL_ENTER = "\uE009\uE007";
  private static Browser browser;

  @AfterAll
  static void closeBrowser() throws IOException {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void inABrowserARecordingIsUploadedReviewedByKeyboardAndFollowedToItsResult() throws Exception {
    String recipe = "{export: [npy], steps: [highpass: {cutoff: 1}, ica: {%s}, " + PICTURES + "]}";
    open("/", "#upload");
    browser.type("[name=file]", recording.toString());
    assertThat(browser.texts("[name=recipe] option")).isEqualTo(Recipes.BUILT_IN);
    browser.click("#upload summary");
    browser.type(
        "[name=own-recipe]",
        Files.writeString(root.resolve("mine.yaml"), recipe.formatted("review: true")).toString());
    browser.click("#upload .primary");
    awaitText("#upload .notice", "Submitted 1 recording");
    browser.type("[type=search]", "s01");
    click("#jobs .to-review");
    awaitText("#tally", "Removing 1 ");
    String id = browser.run("return location.hash.split('/')[2]").asText();
    String curves =
        "return [...document.querySelectorAll('#effect .curve.' + arguments[0])].map(e => e.getAttribute('d')).join()";
    assertThat(browser.run(curves, "processed")).isNotEqualTo(browser.run(curves, "before"));

    browser.type(":focus", RIGHT + RIGHT + " ");
    awaitText("#tally", "Removing 1, 3 ");
    browser.type(":focus", CONTROL_ENTER);
    awaitText("#verdict", "Done");
    click("#audit button");
    awaitText("#audit tr", "ward-3 chose to remove 1, 3, in place of 1");
    click("#pictures .gallery a");
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                browser
                        .run("return document.querySelector('dialog[open] img').naturalWidth")
                        .asInt()
                    == 32);
    assertThat(browser.errors()).isEmpty();

    Path results = cluster.results.resolve(id);
    assertThat(Fixtures.hashes(results))
        .isEqualTo(
            Fixtures.direct(
                recording,
                Fixtures.recipe(recipe.formatted("reject: [1, 3]")),
                root.resolve("direct-ica")));
    assertThat(Manifest.read(results, "s01").tree().path("recipe"))
        .isEqualTo(Manifest.read(root.resolve("direct-ica"), "s01").tree().path("recipe"));
    assertThat(AuditTrail.lastRun(results.resolve("s01")).all("ica-fitted")).hasSize(1);

    open("/api/jobs/" + id + "/report", "#timeline");
    awaitText("#components-ica .lead", "2 of ");
    awaitText("#timeline title", MARKUP);
    assertThat(browser.run("return document.title").asText()).startsWith("s01");
  }

  @Test
  void aFeedHasATileInWhichMarkupStaysTextAndItsTracesAreNotKept() throws Exception {
    Header header = StepHarness.header(200, 0, "Cz", "<b>x</b>");
    open("/#/live", "h1");
    FeedClient feed =
        new FeedClient(
            cluster.outside.cluster,
            cluster.outside.client,
            "bed",
            header,
            Recipes.load("live", List.of()),
            MARKUP);
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              feed.samples(StepHarness.noise(2, 600, 1), 0, 600);
              return browser.texts(".tile .curve").size() == 2
                  && String.join(" ", browser.texts(".tile .bands")).contains("alpha");
            });
    awaitText(".chips .badge", "<b>x</b>");
    click(".tile h2 a");
    awaitText("#audit td", MARKUP + " submitted a live feed");
    awaitText("#audit td", "ward-3 read the live view");
    assertThat(browser.texts("main img, main b")).isEmpty();
    assertThat(browser.errors()).isEmpty();

    feed.end("the test is over");
    awaitText("#verdict", "Done");
    assertThat(cluster.results.resolve(feed.jobId() + "/bed"))
        .isDirectoryNotContaining("glob:**/.live");
  }

  /** Opens a page, and signs in first if the browser is new. */
  private static void open(String path, String selector) throws IOException {
    if (browser == null) {
      browser = Browser.start();
      browser.open(cluster.address("/"));
      awaitText("#sign-in", "Sign in");
      browser.type("[name=token]", ConsoleCluster.TOKEN + "\n");
      awaitText("#user", "ward-3");
    }
    browser.open(URI.create("about:blank"));
    browser.errors();
    browser.open(cluster.address(path));
    awaitText(selector, "");
  }

  private static void awaitText(String selector, String text) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(browser.texts(selector))
                    .as(browser.texts("main").toString())
                    .anyMatch(found -> found.contains(text)));
  }

  /** A page may draw an element anew just as it is clicked. */
  private static void click(String selector) {
    await()
        .atMost(PATIENCE)
        .ignoreException(IOException.class)
        .untilAsserted(() -> browser.click(selector));
  }
}
