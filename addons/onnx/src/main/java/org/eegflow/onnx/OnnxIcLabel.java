package org.eegflow.onnx;

import static org.eegflow.dsp.internal.Checks.require;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.util.Map;
import org.eegflow.dsp.ica.IcLabelRuntime;

/**
 * Runs ICLabel's network with ONNX Runtime, on one thread so that the core count changes nothing.
 */
public final class OnnxIcLabel implements IcLabelRuntime {
  private static final int SIDE = 32;
  private static final int LENGTH = 100;

  @Override
  public float[][] run(byte[] model, float[] topo, float[] psds, float[] autocorr) {
    OrtEnvironment ort = environment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions();
        OnnxTensor maps = tensor(ort, topo, SIDE, SIDE);
        OnnxTensor spectra = tensor(ort, psds, 1, LENGTH);
        OnnxTensor lags = tensor(ort, autocorr, 1, LENGTH)) {
      options.setIntraOpNumThreads(1);
      Map<String, OnnxTensor> inputs = Map.of("topo", maps, "psds", spectra, "autocorr", lags);
      try (OrtSession session = ort.createSession(model, options)) {
        require(
            session.getInputNames().equals(inputs.keySet()),
            "its inputs are %s, not topo, psds and autocorr",
            session.getInputNames());
        try (OrtSession.Result result = session.run(inputs)) {
          if (result.get(0).getValue() instanceof float[][] probabilities) {
            return probabilities;
          }
          throw new IllegalArgumentException("its first output is not a matrix of float32");
        }
      }
    } catch (OrtException e) {
      throw new IllegalArgumentException(String.valueOf(e.getMessage()).strip(), e);
    }
  }

  private static OrtEnvironment environment() {
    try {
      OrtEnvironment ort = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      ort.setTelemetry(false);
      return ort;
    } catch (OrtException | LinkageError e) {
      throw new IllegalStateException(
          "ONNX Runtime does not start on this machine (" + e + "); leave ica.model out", e);
    }
  }

  private static OnnxTensor tensor(OrtEnvironment ort, float[] values, int height, int width)
      throws OrtException {
    long[] shape = {values.length / (height * width), 1, height, width};
    return OnnxTensor.createTensor(ort, FloatBuffer.wrap(values), shape);
  }
}
