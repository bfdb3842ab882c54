package org.eegflow.formats.internal.fif;

import java.util.Map;
import org.eegflow.dsp.signal.ChannelType;

/** The numbers of FIF. A tag is a kind, a type, a size and the next tag's place, then its data. */
final class Fif {
  static final int TAG_BYTES = 16;
  static final int FOLLOWS = 0;
  static final int LAST = -1;

  // Kinds of tag
  static final int FILE_ID = 100;
  static final int DIRECTORY_POINTER = 101;
  static final int BLOCK_ID = 103;
  static final int BLOCK_START = 104;
  static final int BLOCK_END = 105;
  static final int NOTHING = 108;
  static final int PARENT_ID = 110;
  static final int LINK_ROLE = 115;
  static final int LINK_NAME = 118;
  static final int CHANNEL_COUNT = 200;
  static final int RATE = 201;
  static final int CHANNEL = 203;
  static final int DATE = 204;
  static final int TEXT = 206;
  static final int FIRST_SAMPLE = 208;
  static final int LAST_SAMPLE = 209;
  static final int POINT = 213;
  static final int MAINS = 235;
  static final int LONG_NAME = 258;
  static final int BUFFER = 300;
  static final int SKIPPED_BUFFERS = 301;
  static final int EPOCH_VALUES = 302;
  static final int NAMES = 3507;
  static final int EVENT_LIST = 3561;
  static final int OWN_REFERENCE = 3567;
  static final int ONSETS = 3568;
  static final int ENDS = 3569;

  // Blocks
  static final int MEASUREMENT = 100;
  static final int INFO = 101;
  static final int RAW = 102;
  static final int PROCESSED = 103;
  static final int EVOKED = 104;
  static final int POINTS = 107;
  static final int CONTINUOUS = 112;
  static final int CHANNEL_INFO = 113;
  static final int LINK = 118;
  static final int SHIELDED_RAW = 119;
  static final int BAD_CHANNELS = 359;
  static final int EVENTS = 361;
  static final int EPOCHS = 373;
  static final int ANNOTATIONS = 3810;
  static final int METADATA = 3811;

  // Types of data
  static final int INT16 = 2;
  static final int INT32 = 3;
  static final int FLOAT32 = 4;
  static final int FLOAT64 = 5;
  static final int STRING = 10;
  static final int PACKED_INT16 = 16;
  static final int CHANNEL_STRUCT = 30;
  static final int ID_STRUCT = 31;
  static final int POINT_STRUCT = 33;
  static final int FLOAT32_MATRIX = 0x40000004;

  static final int CHANNEL_BYTES = 96;
  static final int NAME_BYTES = 16;
  static final int VOLTS = 107;
  static final int PREVIOUS_PART = 1;
  static final int NEXT_PART = 2;

  /** Lists of texts are joined by colons, so a colon is spelt out. */
  static final String COLON = "{COLON}";

  /** The kind of channel for each type. */
  static final Map<ChannelType, Integer> KINDS =
      Map.of(
          ChannelType.EEG,
          2,
          ChannelType.TRIGGER,
          3,
          ChannelType.EOG,
          202,
          ChannelType.EMG,
          302,
          ChannelType.ECG,
          402,
          ChannelType.OTHER,
          502);

  private Fif() {}
}
