package org.eegflow.dsp.ica;

/** Runs ICLabel's network. The ONNX add-on provides it through {@link java.util.ServiceLoader}. */
public interface IcLabelRuntime {
  /**
   * Gives the model's first output: a row of seven probabilities for each of n components.
   *
   * @param topo the input [4n, 1, 32, 32], laid out flat
   * @param psds the input [4n, 1, 1, 100]
   * @param autocorr the input [4n, 1, 1, 100]
   * @throws IllegalArgumentException if the bytes are no model with these inputs
   */
  float[][] run(byte[] model, float[] topo, float[] psds, float[] autocorr);
}
