package org.eegflow.export.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.export.Csv;
import org.eegflow.plots.Axis;
import org.eegflow.plots.LinePlot;

/** The grand average of the subjects' balances. */
final class Balance {
  private static final int DECISIONS = 200;
  private static final LinePlot.Region SHADED =
      new LinePlot.Region("Decisions 20–100, 1500–2500 credits", 20, 100, 1500, 2500);

  private final int subjects;
  private final double[] means;
  private final double[] errors;

  /**
   * Every decision is averaged over the same subjects, since one who drops out would leave a step
   * in the curve. If no table has all 200 decisions, the longest ones count as whole.
   */
  Balance(List<Subject> all, Consumer<String> warn) {
    List<Subject> readable = all.stream().filter(subject -> isReadable(subject, warn)).toList();
    int[] lengths = readable.stream().mapToInt(subject -> subject.balances().length).toArray();
    int decisions =
        Arrays.stream(lengths)
            .filter(length -> length >= DECISIONS)
            .min()
            .orElse(Arrays.stream(lengths).max().orElse(0));
    List<double[]> whole = new ArrayList<>();
    for (Subject subject : readable) {
      int length = subject.balances().length;
      if (length >= decisions) {
        whole.add(subject.balances());
      }
      String has = subject.name() + ": " + subject.table() + " has " + length;
      if (length < DECISIONS) {
        warn.accept(
            has
                + " of "
                + DECISIONS
                + " decisions"
                + (length < decisions ? ", so it is left out of the average balance" : ""));
      } else if (length > decisions) {
        warn.accept(has + " decisions, of which the first " + decisions + " are averaged");
      }
    }
    subjects = whole.size();
    means = new double[decisions];
    errors = new double[decisions];
    for (int i = 0; i < decisions; i++) {
      double sum = 0;
      for (double[] balances : whole) {
        sum += balances[i];
      }
      means[i] = sum / subjects;
      double squares = 0;
      for (double[] balances : whole) {
        squares += (balances[i] - means[i]) * (balances[i] - means[i]);
      }
      errors[i] = Math.sqrt(squares / (subjects - 1) / subjects);
    }
  }

  private static boolean isReadable(Subject subject, Consumer<String> warn) {
    double[] balances = subject.balances();
    OptionalInt missing =
        IntStream.range(0, balances.length).filter(i -> !Double.isFinite(balances[i])).findFirst();
    if (balances.length > 0 && missing.isEmpty()) {
      return true;
    }
    String where = missing.isPresent() ? " for decision " + (missing.getAsInt() + 1) : "";
    warn.accept(
        subject.name()
            + ": "
            + subject.table()
            + " has no balance"
            + where
            + ", so it is left out of the average balance");
    return false;
  }

  boolean isEmpty() {
    return subjects == 0;
  }

  String table() {
    StringBuilder text = new StringBuilder("decision,mean,sem,subjects\n");
    for (int i = 0; i < means.length; i++) {
      text.append(
          Csv.row(
              List.of(
                  Integer.toString(i + 1),
                  IgtStudy.cell(means[i]),
                  IgtStudy.cell(errors[i]),
                  Integer.toString(subjects))));
    }
    return text.toString();
  }

  byte[] figure() {
    double[] decisions = IntStream.rangeClosed(1, means.length).asDoubleStream().toArray();
    double[] low =
        IntStream.range(0, means.length).mapToDouble(i -> means[i] - errors[i]).toArray();
    double[] high =
        IntStream.range(0, means.length).mapToDouble(i -> means[i] + errors[i]).toArray();
    List<LinePlot.Layer> layers = new ArrayList<>(List.of(SHADED));
    if (subjects > 1) {
      layers.add(new LinePlot.Ribbon("± 1 standard error", 0, decisions, low, high));
    }
    layers.add(new LinePlot.Line("Mean (n = " + subjects + ")", 0, decisions, means));
    DoubleStream shown =
        Stream.of(means, low, high, new double[] {SHADED.fromY(), SHADED.toY()})
            .flatMapToDouble(Arrays::stream);
    return new LinePlot(
            "Grand average balance",
            new Axis("Decision (number)", 0, means.length),
            Axis.around("Balance (credits)", shown),
            layers)
        .png();
  }
}
