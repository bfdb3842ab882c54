package org.eegflow.formats.internal.binary;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** How one sample is stored, the floats last. Little-endian unless the name says otherwise. */
public enum SampleType {
  INT8(1),
  UINT8(1),
  INT16(2),
  INT16_BIG_ENDIAN(2),
  UINT16(2),
  INT24(3),
  UINT24(3),
  /** The trigger bits of a BioSemi Status word. */
  LOW_16_OF_24(3),
  INT32(4),
  INT32_BIG_ENDIAN(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT32(4),
  FLOAT32_BIG_ENDIAN(4),
  FLOAT64(8),
  FLOAT64_BIG_ENDIAN(8);

  private static final VarHandle SHORT = view(short[].class);
  private static final VarHandle INT = view(int[].class);
  private static final VarHandle LONG = view(long[].class);

  public final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  public boolean isFloat() {
    return compareTo(FLOAT32) >= 0;
  }

  /**
   * Writes {@code stored x gain + bias} to {@code out[from..to)}, stepping through {@code in} by
   * {@code stride} bytes. The common types have loops of their own.
   */
  public void decode(byte[] in, int at, int stride, Column column, float[] out, int from, int to) {
    double gain = column.gain();
    double bias = column.bias();
    switch (this) {
      case INT16 -> {
        for (int i = from, p = at; i < to; i++, p += stride) {
          out[i] = (float) ((short) SHORT.get(in, p) * gain + bias);
        }
      }
      case UINT16 -> {
        for (int i = from, p = at; i < to; i++, p += stride) {
          out[i] = (float) (uint16(in, p) * gain + bias);
        }
      }
      case INT24 -> {
        for (int i = from, p = at; i < to; i++, p += stride) {
          out[i] = (float) (int24(in, p) * gain + bias);
        }
      }
      case FLOAT32 -> {
        for (int i = from, p = at; i < to; i++, p += stride) {
          out[i] = finite(Float.intBitsToFloat((int) INT.get(in, p)) * gain + bias);
        }
      }
      case FLOAT32_BIG_ENDIAN -> {
        for (int i = from, p = at; i < to; i++, p += stride) {
          out[i] =
              finite(
                  Float.intBitsToFloat(Integer.reverseBytes((int) INT.get(in, p))) * gain + bias);
        }
      }
      default -> {
        for (int i = from, p = at; i < to; i++, p += stride) {
          out[i] = finite(stored(in, p) * gain + bias);
        }
      }
    }
  }

  /** An infinite value counts as missing. */
  private static float finite(double scaled) {
    float value = (float) scaled;
    return Math.abs(value) <= Float.MAX_VALUE ? value : Float.NaN;
  }

  private double stored(byte[] in, int p) {
    return switch (this) {
      case INT8 -> in[p];
      case UINT8 -> in[p] & 0xFF;
      case INT16 -> (short) SHORT.get(in, p);
      case INT16_BIG_ENDIAN -> Short.reverseBytes((short) SHORT.get(in, p));
      case UINT16, LOW_16_OF_24 -> uint16(in, p);
      case INT24 -> int24(in, p);
      case UINT24 -> int24(in, p) & 0xFFFFFF;
      case INT32 -> (int) INT.get(in, p);
      case INT32_BIG_ENDIAN -> Integer.reverseBytes((int) INT.get(in, p));
      case FLOAT32_BIG_ENDIAN -> Float.intBitsToFloat(Integer.reverseBytes((int) INT.get(in, p)));
      case FLOAT64_BIG_ENDIAN -> Double.longBitsToDouble(Long.reverseBytes((long) LONG.get(in, p)));
      case UINT32 -> (double) Integer.toUnsignedLong((int) INT.get(in, p));
      case INT64 -> (double) (long) LONG.get(in, p);
      case UINT64 -> unsigned((long) LONG.get(in, p));
      case FLOAT32 -> Float.intBitsToFloat((int) INT.get(in, p));
      case FLOAT64 -> Double.longBitsToDouble((long) LONG.get(in, p));
    };
  }

  public static double unsigned(long value) {
    return (double) value + (value < 0 ? 0x1p64 : 0);
  }

  private static int uint16(byte[] in, int p) {
    return (short) SHORT.get(in, p) & 0xFFFF;
  }

  private static int int24(byte[] in, int p) {
    return uint16(in, p) | (in[p + 2] << 16);
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }
}
