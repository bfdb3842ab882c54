package org.eegflow.pipeline;

import java.util.Objects;

/** The release that is running. */
public final class Version {
  public static final String NUMBER =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "development");

  private Version() {}
}
