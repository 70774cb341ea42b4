package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.ngrcfmi.export.internal.Variable.Role;

/**
 * All that an FMU says about itself. A variable's value reference is its position in {@code
 * variables}; continuous states come first and their derivatives next.
 *
 * @param identifier a C identifier, which names the model and its binaries
 * @param baseUnits the attributes of each unit's {@code BaseUnit}, where they are known
 */
public record FmuModel(
    String identifier,
    String description,
    double step,
    double stopTime,
    List<Variable> variables,
    Map<String, Map<String, String>> baseUnits,
    Stepping stepping) {
  /** How a model takes its host's steps. */
  public enum Stepping {
    /** It refuses steps that are longer than its own. */
    SAMPLED,
    ANY,
    /** Any step will do, and the first outputs depend on the first inputs. */
    ANY_FROM_SETTLED_START
  }

  private static final int TABLE_VERSION = 1;

  public FmuModel(
      String identifier,
      String description,
      double step,
      double stopTime,
      List<Variable> variables) {
    this(identifier, description, step, stopTime, variables, Map.of(), Stepping.ANY);
  }

  /**
   * The FMU's files.
   *
   * @param build sources and binaries from {@link NativeBuild}
   * @param extras resources and documentation, under their names in the FMU
   */
  public Archive pack(Archive build, Archive extras) {
    String unit = new String(build.get(NativeBuild.UNIT), UTF_8);
    Archive sources =
        new Archive()
            .put(identifier + ".c", "#define FMI_MODEL_PREFIX " + identifier + "_\n" + unit);
    Archive fmu = new Archive().putAll("", extras).putAll("sources/", sources);
    for (Platform platform : NativeBuild.platforms(build)) {
      fmu.put(platform.binary(identifier), build.get(platform.fmiName()));
    }
    List<String> sourceFiles = sources.names();
    // The GUID leaves the binaries out, so that a state saved on one platform loads on another.
    Archive identity =
        new Archive()
            .putAll("", extras)
            .putAll("sources/", sources)
            .put("description", DescriptionXml.of(this, "", sourceFiles));
    String guid = "{" + identity.fingerprint() + "}";
    return fmu.put("modelDescription.xml", DescriptionXml.of(this, guid, sourceFiles))
        .put("resources/variables.bin", table(guid));
  }

  int stateCount() {
    return (int) variables.stream().filter(v -> v.role() == Role.STATE).count();
  }

  /** The layout is documented in {@code variables.h}. */
  private byte[] table(String guid) {
    int size = 64 + guid.length();
    for (Variable variable : variables) {
      size += 11 + variable.name().getBytes(UTF_8).length;
    }
    ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    out.put("NGRV".getBytes(UTF_8)).putInt(TABLE_VERSION);
    out.putInt(variables.size()).putInt(stateCount()).put(guid.getBytes(UTF_8)).put((byte) 0);
    for (Variable variable : variables) {
      out.put((byte) variable.type().code).put((byte) variable.role().access);
      out.putDouble(variable.start()).put(variable.name().getBytes(UTF_8)).put((byte) 0);
    }
    CRC32 checksum = new CRC32();
    checksum.update(out.duplicate().flip());
    out.putInt((int) checksum.getValue()).flip();
    byte[] bytes = new byte[out.remaining()];
    out.get(bytes);
    return bytes;
  }
}
