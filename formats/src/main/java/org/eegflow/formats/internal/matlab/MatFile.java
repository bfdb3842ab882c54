package org.eegflow.formats.internal.matlab;

import java.io.Closeable;
import java.util.List;

/** An open MAT file, seen as one struct whose fields are its variables. */
interface MatFile extends MatArray, Closeable {
  /** The most that deflate can shrink data by, which bounds what a file can really hold. */
  int MAX_COMPRESSION = 1040;

  @Override
  default Shape shape() {
    return new Shape(Kind.STRUCT, List.of(1, 1));
  }

  String version();
}
