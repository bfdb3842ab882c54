package org.eegflow.pipeline.recipe;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Sidecar;

/**
 * A checked recipe with its defaults filled in.
 *
 * @param steps those that run; a step with {@code enabled: false} is not among them
 * @param export the formats in which the processed signal is written
 * @param publish whether its samples go to subscribers even if it is not exported
 * @param keepSteps whether the signal is also saved after every step
 * @param assumedRates by kind of file ({@code csv}, {@code mat}), the rate of one that states none
 * @param study the figures drawn over all recordings of a batch, or empty
 */
public record Recipe(
    String name,
    List<RecipeStep> steps,
    List<ExportFormat> export,
    boolean publish,
    boolean keepSteps,
    Map<String, Double> assumedRates,
    Set<Identifier> deidentify,
    String study) {

  /** What can still identify a patient once the header's own fields are gone. */
  public enum Identifier {
    NAMES,
    DATES,
    ANNOTATIONS
  }

  /**
   * The recipe as plain maps and lists, in the layout of a recipe file. A job's id hashes it, and
   * older services parse it strictly, so a new key must stay out while it has its default.
   */
  public Map<String, Object> toTree() {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("name", name);
    tree.put("steps", steps.stream().map(s -> Map.of(s.name(), s.options().values())).toList());
    tree.put("export", export.stream().map(ExportFormat::id).toList());
    tree.put("publish", publish);
    tree.put("keep-steps", keepSteps);
    tree.put("assume-rate", new TreeMap<>(assumedRates));
    tree.put(
        "deidentify",
        deidentify.stream().sorted().map(what -> what.name().toLowerCase(Locale.ROOT)).toList());
    if (!study.isEmpty()) {
      tree.put("study", study);
    }
    return tree;
  }

  /** The form in which it travels. Equal recipes give equal text, which is also valid YAML. */
  public String toJson() {
    // Escaped, since YAML and our reading of it treat some other characters specially.
    return Json.write(toTree())
        .chars()
        .mapToObj(
            c -> c < 0x7f ? Character.toString(c) : "\\u" + HexFormat.of().toHexDigits((char) c))
        .collect(joining());
  }

  public List<Sidecar> sidecars() {
    return steps.stream().flatMap(s -> s.step().sidecars(s.options()).stream()).distinct().toList();
  }

  /**
   * The services to visit, starting with ingestion and leaving out export. Each visit takes a
   * service's consecutive steps. Cleaning also takes the steps between its own, since it holds the
   * whole recording anyway, and a step that reads no samples gets no visit of its own.
   */
  public List<Visit> route() {
    List<Service> services = steps.stream().map(s -> s.step().spec().service()).toList();
    int firstCleaning = services.indexOf(Service.CLEANING);
    int lastCleaning = services.lastIndexOf(Service.CLEANING);
    List<Visit> route = new ArrayList<>();
    Service current = Service.INGESTION;
    int from = 0;
    for (int i = 0; i < services.size(); i++) {
      Service service =
          i >= firstCleaning && i <= lastCleaning ? Service.CLEANING : services.get(i);
      if (service != current && steps.get(i).step().readsSamples()) {
        route.add(new Visit(current, from, i));
        current = service;
        from = i;
      }
    }
    route.add(new Visit(current, from, services.size()));
    return route;
  }

  /** One visit that takes every step, as a direct run makes. */
  public Visit inOneVisit() {
    return new Visit(Service.INGESTION, 0, steps.size());
  }
}
