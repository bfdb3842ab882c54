package org.eegflow.formats.internal;

import java.util.Locale;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Labels;

/** Guesses what a channel records. A voltage that nothing speaks against is EEG. */
public final class ChannelTypes {
  /** The 10-20, 10-10 and 10-05 names, with the ears and the anterior temporal pair. */
  private static final Pattern ELECTRODE =
      Pattern.compile(
          "(?:(?:fp|af|afp|aff|f|ffc|fft|fc|ft|fcc|ftt|c|t|ccp|ttp|cp|tp|cpp|tpp|p|ppo|po|poo|o|oi|i)"
              + "(?:z|10|[1-9])h?|[am][12]|nz)(?:-.*)?");

  private static final Pattern TRIGGER =
      words("status|d?trig(?:ger)?s?|trg|sti|stim|stimulus|marks?|markers?|mkr|events?|ttl|sync");
  private static final Pattern EOG = words("[a-z]?eog[a-z]{0,5}|loc|roc|eye|[lis]o(?=[12])");
  private static final Pattern ECG = words("e[ck]g[a-z]{0,3}");
  private static final Pattern EMG =
      words("[a-z]?emg[a-z]*|chin|submental|mentalis|[lr]?legs?|[lr]at|tib(?:ialis)?");
  private static final Pattern OTHER =
      words(
          "dc|resp[a-z]*|[a-z]*flow|nasal|therm[a-z]*|thor[a-z]*|chest|abd[a-z]*|effort|snor[a-z]*"
              + "|s[ap]o(?=2)|osat|(?:et)?co(?=2)|pleth[a-z]*|plet|ppg|pulse|hr|bpm|ibi|heart"
              + "|temp|temperature|gsr|eda|erg(?=[12])|acc[xyz]?|accel[a-z]*|gyro[a-z]*|mag[xyz]"
              + "|counter|count|index|sample|time|timestamps?|battery|photic|photo[a-z]*|light"
              + "|position|pos|body|aux|misc|bip|analog|digital|audio|mic|pressure|bursts|suppr"
              + "|impedance|quality|cq|interpolated|packet|[xyz]_dir");

  private ChannelTypes() {}

  /** The type for a label and unit as the file has them. An empty unit counts as a voltage. */
  public static ChannelType of(String label, String unit) {
    String text = label.strip().toLowerCase(Locale.ROOT);
    String tidy = Labels.tidy(text);
    if (TRIGGER.matcher(text).find()) {
      return ChannelType.TRIGGER;
    }
    if (Units.microvolts(unit).isEmpty() && !Units.isUnstated(unit)) {
      return ChannelType.OTHER;
    }
    if (EOG.matcher(text).find()) {
      return ChannelType.EOG;
    }
    if (ECG.matcher(text).find()) {
      return ChannelType.ECG;
    }
    if (EMG.matcher(text).find()) {
      return ChannelType.EMG;
    }
    boolean extra = text.startsWith("pol ") && !isElectrode(tidy);
    return extra || tidy.startsWith("$") || OTHER.matcher(text).find()
        ? ChannelType.OTHER
        : ChannelType.EEG;
  }

  /** Whether a label names a standard scalp or ear site, or a pair that starts at one. */
  public static boolean isElectrode(String label) {
    return ELECTRODE.matcher(Labels.tidy(label).toLowerCase(Locale.ROOT)).matches();
  }

  private static Pattern words(String alternatives) {
    return Pattern.compile("(?<![a-z])(?:" + alternatives + ")(?![a-z])");
  }
}
