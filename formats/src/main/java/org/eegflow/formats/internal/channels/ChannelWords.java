package org.eegflow.formats.internal.channels;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.ChannelType;

/**
 * The words by which makers and labs name what is not EEG. They come from the EDF+ list of standard
 * texts, BIDS's channel types, the AASM's derivations, and the labels of public data sets (TUH,
 * CHB-MIT, the NSRR's). All methods take lower case.
 */
final class ChannelWords {
  /** Words that mean one thing wherever they stand, in the order in which they are tried. */
  private static final List<Kind> PLAIN =
      List.of(
          new Kind(
              ChannelType.TRIGGER,
              "status|d?trig(?:ger)?s?|trg|sti|stim|stimulus|marks?|markers?|mkr|events?|ttl|sync"),
          new Kind(
              ChannelType.EOG,
              "[a-z]{0,5}eog[a-z]{0,10}|[lr]?eyes?|[hv]eo[a-z]?|[lr]?canthus|ocular|auge|oeil|ojo|эог"),
          new Kind(ChannelType.ECG, "[lr]?e[ck]g[a-z]{0,5}|cardio|экг"),
          new Kind(
              ChannelType.EMG,
              "[a-z]?emg[a-z]*|[lrc]?chin[lrza]?|submental(?:is)?|mentalis|menton|kinn|masseter|milo|[lr]?(?:legs?|arms?)[lr]?"
                  + "|tib(?:ialis|ial)?[lr]?|deltoid|intercostal|plm[lr]?|эмг"),
          new Kind(
              ChannelType.OTHER,
              // Breathing and blood
              "resp[a-z]*|[a-z]*flow|air|nasal|oral|cannula|ptaf|[abcei]pap|leak|therm[a-z]*|tho(?:r[a-z]*)?|chest|abd[a-z]*"
                  + "|effort|rip|belt|breath[a-z]*|snor[a-z]*|s[ap]o(?=2)|o?sat|ox|oxi[a-z]*|oxstat[a-z]*|(?:et|tc|p)?co(?=2)|capno[a-z]*"
                  + "|pleth[a-z]*|plet|ppg|bvp|puls[a-z]*|bpm|ibi|hrv|heart[a-z]*|nirs|fnirs|r?so(?=2 *[lr]\\b)"
                  // Intensive care and trends
                  + "|pres(?:s|sure)?|abp|nibp|icp|cvp|aeeg|cfm|bis|sef|sqi|bsr|bursts|suppr|vns"
                  // Other sensors
                  + "|temp|temperature|gsr|eda|erg(?=[12])|acc[xyz]?|accel[a-z]*|gyro[a-z]*|mag[xyz]|[xyz]_dir|motion|activity"
                  + "|position|body|gravity|gaze|pupil|photic|photo[a-z]*|flash|light|audio|sound|micro(?:phone)?|video"
                  // Inputs for anything, and what a device says about itself
                  + "|dc|aux|misc|bip|analog|digital|counter|count|index|sample|time|timestamps?|batt(?:ery)?|packet"
                  + "|imp(?:edance)?|resistance|quality|cq|hsi|interpolated|validation|rssi"
                  + "|pow|power|(?:low|mid|high)?(?:delta|theta|alpha|beta|gamma)|attention|meditation"));

  /** Initials, which also name depth electrodes: LAT1 to LAT8 are left anterior temporal. */
  private static final List<Kind> INITIALS =
      List.of(
          new Kind(ChannelType.EOG, "[lr][oul]c|[lr][hv]e|[lr]io|io[lr]?|[ls]o(?=[12])"),
          new Kind(ChannelType.EMG, "[lr]at"),
          new Kind(ChannelType.OTHER, "hr|pr|rr|ptt|pos|mic|art|map|sum"));

  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "[-._*#?x ]*(?:-\\d+)?|\\$.*|(?:unused|not used|off|none|empty|blank|dummy|spare|open|n/?[ac])[ _-]?\\d*");
  private static final Pattern REFERENCE =
      Pattern.compile("(?:(?:re)?ref|reference|gnd|ground|cms|drl)(?![a-z]).*|e|z|0v|a?av|avg|sd");
  private static final Pattern SPARE =
      Pattern.compile(
          "(?:x|exg?|ext|pg|bn|bp|rfu|dif|in|input|poly|add[ _]?lead)[ _]?\\d+(?:[-+].*)?|pg|bn");
  private static final Pattern EEG = words("i?eeg|ecog|seeg|ээг");

  private record Kind(ChannelType type, Pattern words) {
    Kind(ChannelType type, String alternatives) {
      this(type, ChannelWords.words(alternatives));
    }
  }

  record Word(ChannelType type, String text) {}

  private ChannelWords() {}

  static Optional<Word> plain(String text) {
    return find(PLAIN, text);
  }

  static Optional<Word> initials(String text) {
    return find(INITIALS, text.replaceAll("(?<=\\b[a-z])\\.(?=[a-z]\\b)", ""));
  }

  static boolean isPlaceholder(String tidy) {
    return !tidy.isEmpty() && PLACEHOLDER.matcher(tidy).matches();
  }

  static boolean isReference(String tidy) {
    return REFERENCE.matcher(tidy).matches();
  }

  /** The inputs that amplifiers have beside their cap, under the names that they come with. */
  static boolean isSpare(String tidy) {
    return SPARE.matcher(tidy).matches();
  }

  static boolean saysEeg(String text) {
    return EEG.matcher(text).find();
  }

  private static Optional<Word> find(List<Kind> kinds, String text) {
    for (Kind kind : kinds) {
      Matcher found = kind.words().matcher(text);
      if (found.find()) {
        return Optional.of(new Word(kind.type(), found.group()));
      }
    }
    return Optional.empty();
  }

  private static Pattern words(String alternatives) {
    return Pattern.compile("(?<!\\p{L})(?:" + alternatives + ")(?!\\p{L})");
  }
}
