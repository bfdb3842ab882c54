package org.eegflow.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.preview.MissedMains;
import org.eegflow.pipeline.preview.Preview;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.step.Plan;
import org.jspecify.annotations.Nullable;

/** Decides what a chain holds: the steps of its visit, and the observers between them. */
final class Layout {
  private Layout() {}

  /** The first visit also checks the whole recipe against the header, and throws if it is unfit. */
  static List<Slot> of(Recipe recipe, Visit visit, Header input) {
    List<Slot> slots = new ArrayList<>();
    int ingested = recipe.route().get(0).to();
    for (int index = visit.from(); index <= visit.to(); index++) {
      if (visit.isFirst() && index == ingested) {
        slots.addAll(probes(recipe, input));
        slots.add(preview("preview-raw", Preview.RAW, null));
      }
      if (index < visit.to()) {
        slots.add(step(recipe, index));
        if (recipe.keepSteps()) {
          slots.add(keptCopy(recipe, index));
        }
      }
    }
    if (visit.to() == recipe.steps().size()) {
      slots.add(preview("preview-out", Preview.PROCESSED, MissedMains.of(recipe)));
      boolean samples = recipe.publish() || !recipe.export().isEmpty();
      slots.add(
          Slot.observer(
              "out",
              visit.to(),
              "export",
              header -> Publisher.plan(header, Result.SignalPart.PROCESSED, samples)));
    }
    return slots;
  }

  /**
   * The heap that whole-recording steps need. A streaming step between two of them has one copy of
   * the signal on each side.
   */
  static long heapBytes(List<Slot> slots, Header input) {
    long most = 0;
    Header header = input;
    for (Slot slot : slots) {
      Plan plan = slot.plan(header);
      if (plan instanceof Plan.Whole whole) {
        long signal = header.samples() * header.channels().size() * Float.BYTES;
        most = Math.max(most, signal + Math.max(signal, whole.workingBytes()));
      }
      header = plan.output();
    }
    return most;
  }

  private static List<Slot> probes(Recipe recipe, Header input) {
    List<Slot> probes = new ArrayList<>();
    Header header = input;
    for (int index = 0; index < recipe.steps().size(); index++) {
      Slot step = step(recipe, index);
      Plan plan = step.plan(header);
      if (plan instanceof Plan.Streaming streaming && streaming.probe() != null) {
        probes.add(
            Slot.observer(
                "probe" + step.key(), step.number(), step.name(), streaming.probe()::apply));
      }
      header = plan.output();
    }
    return probes;
  }

  private static Slot step(Recipe recipe, int index) {
    RecipeStep step = recipe.steps().get(index);
    long earlier =
        recipe.steps().stream()
            .limit(index)
            .filter(other -> other.name().equals(step.name()))
            .count();
    return new Slot(
        Integer.toString(index + 1),
        index + 1,
        step.name(),
        (int) earlier + 1,
        Json.write(step.options().values()),
        step::plan);
  }

  /** Both previews have the number 0, so that one can read the other's note. */
  private static Slot preview(String key, String path, @Nullable MissedMains mains) {
    return Slot.observer(key, 0, "preview", header -> Preview.plan(header, path, mains));
  }

  private static Slot keptCopy(Recipe recipe, int index) {
    String name = recipe.steps().get(index).name();
    String stream = String.format(Locale.ROOT, "steps/%02d-%s", index + 1, name);
    return Slot.observer(
        "kept" + (index + 1), index + 1, name, header -> Publisher.plan(header, stream, true));
  }
}
