package alight.comparison;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import alight.Alight;
import alight.Fixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.Test;
import org.robolectric.RuntimeEnvironment;

/**
 * Plays the same scenarios through Glide and alight. Where their traces differ, docs/glide.md must
 * have both in its table, and the table must have nothing else.
 */
public class ComparisonTest extends Fixture {
  @Test
  public void theyDifferOnlyAsTheManualSays() throws IOException {
    Map<String, Consumer<Stage>> scenarios = new LinkedHashMap<>();
    ViewScenarios.addTo(scenarios);
    RequestScenarios.addTo(scenarios);
    HostScenarios.addTo(scenarios);
    Alight.with(RuntimeEnvironment.getApplication());

    List<String> differences = new ArrayList<>();
    try (GlideLibrary glide = new GlideLibrary(RuntimeEnvironment.getApplication())) {
      scenarios.forEach(
          (name, scenario) -> {
            String theirs = play(name, scenario, glide);
            String ours = play(name, scenario, new AlightLibrary());
            if (!theirs.equals(ours)) {
              differences.add("| " + name + " | " + theirs + " | " + ours + " |");
            }
          });
    }
    System.out.println(scenarios.size() + " scenarios, " + differences.size() + " differences");
    assertEquals(String.join("\n", meantDifferences()), String.join("\n", differences));
  }

  private String play(String name, Consumer<Stage> scenario, Library library) {
    Stage stage = new Stage(library, server);
    try {
      scenario.accept(stage);
    } catch (AssertionError | RuntimeException failure) {
      throw new AssertionError(name + " with " + library + " after: " + stage.trace(), failure);
    }
    String trace = stage.trace();
    assertFalse(name + " leaves no trace", trace.isEmpty());
    stage.controller.close();
    return trace;
  }

  /** The rows of the table, without their last column, which gives the reason. */
  private static List<String> meantDifferences() throws IOException {
    return Files.readAllLines(Path.of("docs/glide.md")).stream()
        .dropWhile(line -> !line.startsWith("| Scenario |"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .map(row -> row.replaceFirst("[^|]*\\|$", ""))
        .toList();
  }
}
