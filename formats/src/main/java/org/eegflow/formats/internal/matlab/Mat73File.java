package org.eegflow.formats.internal.matlab;

import static java.util.Objects.requireNonNull;
import static org.eegflow.dsp.internal.Checks.require;

import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import io.jhdf.object.message.DataSpaceMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.StoredMatrix.Source;
import org.jspecify.annotations.Nullable;

/** A version 7.3 MAT file: HDF5 with reversed dimensions, in which cells are references. */
final class Mat73File implements MatFile {
  private final Path path;
  private final FileChannel file;
  private final HdfFile hdf;
  private final Map<String, Node> variables;

  Mat73File(Path path) throws IOException {
    this.path = path;
    file = FileChannel.open(path);
    try {
      hdf = new HdfFile(file);
      variables = new TreeMap<>(hdf.getChildren());
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
    variables.keySet().removeIf(name -> name.startsWith("#"));
  }

  @Override
  public String version() {
    return "v7.3";
  }

  @Override
  public Collection<String> fieldNames() {
    return variables.keySet();
  }

  @Override
  public MatArray member(String name, int index) throws IOException {
    return array(requireNonNull(variables.get(name)));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Links and outside storage could lead to other files, and MATLAB writes neither. */
  private MatArray array(Node node) throws IOException {
    if (node.isLink() || node.getAttribute("MATLAB_empty") != null) {
      return EMPTY;
    }
    Attribute attribute = node.getAttribute("MATLAB_class");
    String type = attribute == null ? "double" : String.valueOf(attribute.getData());
    if (node instanceof Group group && type.equals("struct")) {
      return new Struct(group.getChildren());
    }
    if (node instanceof Dataset dataset
        && type.matches("cell|char|logical|double|single|u?int\\d+")) {
      return new Plain(dataset, type);
    }
    return () -> new Shape(Kind.OTHER, List.of(1, 1));
  }

  private static List<Integer> sizes(Dataset dataset) {
    List<Integer> sizes = new ArrayList<>(Arrays.stream(dataset.getDimensions()).boxed().toList());
    Collections.reverse(sizes);
    while (sizes.size() < 2) {
      sizes.add(1);
    }
    return sizes;
  }

  private final class Struct implements MatArray {
    private final Map<String, Node> fields;
    private final Map<String, MatArray> opened = new HashMap<>();
    private final boolean isArray;
    private final Shape shape;

    /** The fields of a struct array are lists of references with no class of their own. */
    Struct(Map<String, Node> fields) {
      this.fields = new TreeMap<>(fields);
      Optional<Dataset> list =
          this.fields.values().stream()
              .limit(1)
              .filter(
                  node ->
                      node instanceof Dataset dataset
                          && dataset.getDataType() instanceof Reference
                          && node.getAttribute("MATLAB_class") == null)
              .map(Dataset.class::cast)
              .findFirst();
      isArray = list.isPresent();
      shape = new Shape(Kind.STRUCT, list.map(Mat73File::sizes).orElse(List.of(1, 1)));
    }

    @Override
    public Shape shape() {
      return shape;
    }

    @Override
    public Collection<String> fieldNames() {
      return fields.keySet();
    }

    @Override
    public MatArray member(String name, int index) throws IOException {
      MatArray field = opened.get(name);
      if (field == null) {
        field = array(requireNonNull(fields.get(name)));
        opened.put(name, field);
      }
      return isArray ? field.cell(index) : field;
    }
  }

  private final class Plain implements MatArray {
    private final Dataset dataset;
    private final Shape shape;
    private @Nullable ByteBuffer addresses;

    Plain(Dataset dataset, String type) throws IOException {
      this.dataset = dataset;
      DataType stored = dataset.getDataType();
      boolean numeric = stored instanceof FixedPoint || stored instanceof FloatingPoint;
      Kind kind =
          stored instanceof Reference
              ? Kind.CELL
              : !numeric ? Kind.OTHER : type.equals("char") ? Kind.TEXT : Kind.NUMBERS;
      shape = new Shape(kind, sizes(dataset));
      long room = file.size() * (dataset instanceof ChunkedDataset ? MAX_COMPRESSION : 1);
      require(
          shape.count() <= room / stored.getSize(),
          "an array claims %s values, more than the file holds",
          shape.count());
    }

    @Override
    public Shape shape() {
      return shape;
    }

    @Override
    public Values values() throws IOException {
      DataType stored = dataset.getDataType();
      String family =
          stored instanceof FixedPoint whole ? (whole.isSigned() ? "INT" : "UINT") : "FLOAT";
      return new Values(
          source(),
          NumberType.valueOf(family + 8 * stored.getSize()),
          ((OrderedDataType) stored).getByteOrder());
    }

    @Override
    public MatArray cell(int index) throws IOException {
      require(is(Kind.CELL) && index < length(), "a struct's fields differ in length");
      if (addresses == null) {
        addresses = ByteBuffer.allocate(8 * length()).order(ByteOrder.LITTLE_ENDIAN);
        source().read(0, addresses);
      }
      // jHDF's own look-up by address searches the whole file each time.
      long address = addresses.getLong(8 * index);
      var storage = hdf.getHdfBackingStorage();
      ObjectHeader header = ObjectHeader.readObjectHeader(storage, address);
      return array(
          header.hasMessageOfType(DataSpaceMessage.class)
              ? DatasetLoader.createDataset(storage, header, "", hdf)
              : hdf.getNodeByAddress(address));
    }

    private Source source() throws IOException {
      if (dataset instanceof ChunkedDataset chunked) {
        return new Chunks(path, chunked);
      }
      if (dataset instanceof ContiguousDataset contiguous) {
        long start = hdf.getUserBlockSize() + contiguous.getDataAddress();
        require(
            contiguous.getDataAddress() >= 0 && start + dataset.getSizeInBytes() <= file.size(),
            "an array lies beyond the end of the file");
        return Source.of(file).from(start);
      }
      ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
      require(
          compact.remaining() >= dataset.getSizeInBytes(), "an array holds less than it claims");
      return (position, into) ->
          into.put(compact.slice(compact.position() + (int) position, into.remaining()));
    }
  }
}
