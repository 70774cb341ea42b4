package org.ngrcfmi.experiment.internal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.function.Consumer;
import org.ngrcfmi.data.Series;

/** Carries records between this process and its workers: JSON, with series as raw doubles. */
public final class Wire {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .addModule(
              new SimpleModule()
                  .addSerializer(Series.class, new SeriesWriter())
                  .addDeserializer(Series.class, new SeriesReader()))
          .build();

  private Wire() {}

  public static byte[] bytes(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  public static <T> T read(byte[] bytes, Class<T> type) {
    try {
      return MAPPER.readValue(bytes, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends rows as they come, so that a crash loses none. */
  public static Consumer<double[]> rowsTo(OutputStream out) {
    return row -> {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * row.length);
      bytes.asDoubleBuffer().put(row);
      try {
        out.write(bytes.array());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  /** The whole rows among those that were sent. */
  public static Series rows(byte[] sent, int columns) {
    return rows(ByteBuffer.wrap(sent).asDoubleBuffer(), columns);
  }

  private static Series rows(DoubleBuffer values, int columns) {
    var series = new Series.Builder(columns, values.remaining() / columns);
    double[] row = new double[columns];
    while (values.remaining() >= columns) {
      values.get(row);
      series.add(row);
    }
    return series.build();
  }

  private static final class SeriesWriter extends JsonSerializer<Series> {
    @Override
    public void serialize(Series series, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      double[] flat = series.flat();
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (1 + flat.length));
      bytes.asDoubleBuffer().put(series.columns()).put(flat);
      json.writeBinary(bytes.array());
    }
  }

  private static final class SeriesReader extends JsonDeserializer<Series> {
    @Override
    public Series deserialize(JsonParser json, DeserializationContext context) throws IOException {
      DoubleBuffer values = ByteBuffer.wrap(json.getBinaryValue()).asDoubleBuffer();
      return rows(values, (int) values.get());
    }
  }
}
