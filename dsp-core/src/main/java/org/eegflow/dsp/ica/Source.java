package org.eegflow.dsp.ica;

import java.util.Locale;

/** What a component may come from, in the order of ICLabel's output. */
public enum Source {
  BRAIN,
  MUSCLE,
  EYE,
  HEART,
  LINE_NOISE,
  CHANNEL_NOISE,
  OTHER;

  /** The name in recipes and results: {@code line-noise}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean isArtifact() {
    return this != BRAIN && this != OTHER;
  }
}
