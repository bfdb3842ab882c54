package org.eegflow.formats.internal.text;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.channels.ChannelTypes;

/**
 * What one column of a recording's table holds.
 *
 * @param label its name without a unit
 */
record Column(Column.Role role, String label, String unit) {
  enum Role {
    SIGNAL,
    TIME,
    INDEX,
    /** Event codes or texts, which become events and no channel. */
    MARKER,
    UNUSED
  }

  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(.*?\\S)(?:\\s*[(\\[]([^()\\[\\]]{1,12})[)\\]]|(?:[_ /]+| in )((?i:[mun\u00B5\u03BC]v|ms|s|sec)|V))");
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:unix|lsl|elapsed|relative|original)[ _]?)?time[ _]?(?:stamp)?s?(?::.*)?|t|ts|secs?|seconds|ms|millis(?:econds)?|date[ _]?time|elapsed|zeit|tiempo|temps|tempo");
  private static final Pattern INDEX =
      Pattern.compile(
          "unnamed: 0|(?:sample|row|frame|packet)s?[ _]?(?:index|idx|number|num|no\\.?|nr|id|count|counter|#)?|index|idx|counter|[in#]|n[or]\\.?");
  private static final Pattern MARKER =
      Pattern.compile(
          "markers?\\d*|marker channel|markervalueint|events?(?:[ _]?(?:id|code|type|label))?|annotations?|elements|labels?|class|condition");
  private static final Pattern UNUSED =
      Pattern.compile(
          "(?:subject|patient|participant|subj|user|session)(?:[ _]?(?:id|name|no|number))?|id|name|mrn|age|sex|gender|dob|birth.*|date|epoch|trial|event (?:date|duration)|cq[._].*|raw_cq|interpolated");

  static List<Column> all(Layout layout, List<String> warnings) {
    List<String> names =
        layout.names().isEmpty() ? Devices.names(layout, warnings) : layout.names();
    Predicate<String> electrodes = Devices.electrodes(names);
    List<Column> columns = new ArrayList<>();
    Set<Role> seen = EnumSet.noneOf(Role.class);
    List<String> leftOut = new ArrayList<>();
    for (int i = 0; i < layout.width(); i++) {
      Column column =
          named(
              i < names.size() ? names.get(i) : "",
              i < layout.units().size() ? layout.units().get(i) : "");
      Role role = column.role;
      List<String> cells = layout.cellsOf(i);
      if (role == Role.SIGNAL && !electrodes.test(column.label)) {
        role = Role.UNUSED;
      } else if (role == Role.SIGNAL && i == 0 && column.label.isEmpty() && layout.width() > 1) {
        role = roleOfUnnamedFirst(cells, layout.sample().decimals(), !names.isEmpty());
        if (role != Role.SIGNAL && names.isEmpty()) {
          warnings.add(
              "column 1 rises evenly, so it was read as time or a row number, not as a channel; name the columns if it is one");
        }
      } else if (role == Role.SIGNAL && cells.isEmpty() && column.label.isEmpty()) {
        role = Role.UNUSED;
      }
      if (role == Role.SIGNAL && isText(cells) && !ChannelTypes.isElectrode(column.label)) {
        role = ChannelTypes.isTrigger(column.label) ? Role.MARKER : Role.UNUSED;
        if (role == Role.UNUSED) {
          leftOut.add(Integer.toString(i + 1));
        }
      } else if (column.role == Role.UNUSED && electrodes.test(column.label)) {
        leftOut.add(Integer.toString(i + 1));
      }
      if (((role == Role.TIME || role == Role.INDEX) && !seen.add(role))) {
        role = Role.UNUSED;
      }
      columns.add(new Column(role, column.label, column.unit));
    }
    if (!leftOut.isEmpty()) {
      warnings.add(
          "left out column " + String.join(", ", leftOut) + " (text or bookkeeping, not samples)");
    }
    return columns;
  }

  private static Column named(String name, String unitBelow) {
    // undoes the guard that keeps a spreadsheet from running a label
    String label = name.matches("(?s)'[=+@-].*") ? name.substring(1) : name;
    String unit = unitBelow;
    Matcher parts = WITH_UNIT.matcher(label);
    if (label.length() < 200 && parts.matches()) {
      String found = Objects.requireNonNullElse(parts.group(2), parts.group(3)).strip();
      if (Units.microvolts(found).isPresent() || roleOf(parts.group(1)) == Role.TIME) {
        label = parts.group(1);
        unit = found;
      }
    }
    return new Column(roleOf(label), label, unit);
  }

  private static Role roleOf(String label) {
    String name = label.toLowerCase(Locale.ROOT);
    if (TIME.matcher(name).matches()) {
      return Role.TIME;
    } else if (INDEX.matcher(name).matches()) {
      return Role.INDEX;
    } else if (MARKER.matcher(name).matches()) {
      return Role.MARKER;
    }
    return UNUSED.matcher(name).matches() ? Role.UNUSED : Role.SIGNAL;
  }

  private static Role roleOfUnnamedFirst(
      List<String> cells, Decimals decimals, boolean othersNamed) {
    if (!cells.isEmpty()
        && cells.stream().allMatch(cell -> !Double.isNaN(ClockText.seconds(cell)))) {
      return Role.TIME;
    }
    double[] values = cells.stream().mapToDouble(decimals::parse).toArray();
    if (values.length < (othersNamed ? 2 : 8)) {
      return othersNamed ? Role.INDEX : Role.SIGNAL;
    }
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    boolean even =
        IntStream.range(1, values.length)
            .allMatch(i -> Math.abs(values[i] - values[i - 1] - step) < 0.3 * step);
    if (even) {
      return step == 1 ? Role.INDEX : Role.TIME;
    }
    return othersNamed ? Role.INDEX : Role.SIGNAL;
  }

  private static boolean isText(List<String> cells) {
    return 2 * cells.stream().limit(7).filter(Decimals::isNumber).count()
        < Math.min(7, cells.size());
  }
}
