package org.eegflow.dsp.internal;

/** Says whether kernels may use the Vector API. Each has a scalar twin that gives the same bits. */
public final class Simd {
  /** True when the JVM was started with {@code --add-modules jdk.incubator.vector}. */
  public static final boolean AVAILABLE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  private Simd() {}
}
