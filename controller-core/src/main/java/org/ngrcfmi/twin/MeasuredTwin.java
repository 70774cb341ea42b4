package org.ngrcfmi.twin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.data.VersionedJson;

/**
 * What recordings of a driven plant say: its twin, the twin's rivals, and how far to believe them.
 *
 * @param causal the best twin in which inputs act only on later samples. Controllers and FMUs use
 *     it.
 * @param feedThrough a clearly better one in which inputs act on their own row too, or null. It
 *     takes each row's inputs one step early.
 * @param linear the best linear model, or null if none was fitted
 * @param ensemble other causal twins that the same recordings support
 * @param signalSpreads where each signal lay in the recordings
 * @param start the signals at the start of the recordings
 * @param noise each signal's white noise, as a standard deviation
 * @param errors each signal's root-mean-square error in free runs on parts that the fit left out
 * @param unexcited each input whose effect the recordings cannot show, with the reason and what to
 *     record instead
 * @param disturbed parts of the recordings without their sensors' noise, if something that was not
 *     recorded acts in them. What a twin does not predict of them is that load.
 */
public record MeasuredTwin(
    Fit causal,
    @Nullable Fit feedThrough,
    @Nullable Fit linear,
    List<DrivenTwin> ensemble,
    List<Spread> signalSpreads,
    List<Spread> inputSpreads,
    List<Double> start,
    List<Double> noise,
    List<Double> errors,
    Selection selection,
    Map<String, String> unexcited,
    List<Run> disturbed) {
  static final VersionedJson<MeasuredTwin> FORMAT =
      new VersionedJson<>("ngrc-measured-twin", 1, MeasuredTwin.class);

  /**
   * A twin, and how its free runs go.
   *
   * @param leading whether it takes each row's inputs one step early
   * @param window over how many earlier steps a run's start is fitted, which averages noise away
   */
  public record Fit(DrivenTwin twin, boolean leading, int window) {
    public Fit {
      requireNonNull(twin);
      if (window < 0 || window > 1000) {
        throw new InvalidInputException("a start's window must be from 0 to 1000 steps");
      }
    }
  }

  public MeasuredTwin {
    ensemble = List.copyOf(ensemble);
    signalSpreads = List.copyOf(signalSpreads);
    inputSpreads = List.copyOf(inputSpreads);
    start = List.copyOf(start);
    noise = List.copyOf(noise);
    errors = List.copyOf(errors);
    requireNonNull(selection);
    unexcited =
        unexcited == null ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(unexcited));
    disturbed = disturbed == null ? List.of() : List.copyOf(disturbed);
    DrivenTwin own = causal.twin();
    boolean fits =
        !causal.leading()
            && disturbed.stream()
                .allMatch(
                    run ->
                        run.signals().columns() == own.signals().size()
                            && run.inputs().columns() == own.inputs().size())
            && inputSpreads.size() == own.inputs().size()
            && Stream.of(signalSpreads, start, noise, errors)
                .allMatch(list -> list.size() == own.signals().size())
            && Stream.concat(
                    ensemble.stream(),
                    Stream.of(feedThrough, linear).filter(Objects::nonNull).map(Fit::twin))
                .allMatch(
                    t -> t.signals().equals(own.signals()) && t.inputs().equals(own.inputs()));
    if (!fits) {
      throw new InvalidInputException("the twins do not have the same signals and inputs");
    }
  }

  /** Of recordings that show the effect of every input, and no load. */
  public MeasuredTwin(
      Fit causal,
      @Nullable Fit feedThrough,
      @Nullable Fit linear,
      List<DrivenTwin> ensemble,
      List<Spread> signalSpreads,
      List<Spread> inputSpreads,
      List<Double> start,
      List<Double> noise,
      List<Double> errors,
      Selection selection) {
    this(
        causal,
        feedThrough,
        linear,
        ensemble,
        signalSpreads,
        inputSpreads,
        start,
        noise,
        errors,
        selection,
        Map.of(),
        List.of());
  }

  /** Where a signal or an input lay in the recordings. */
  public Spread recorded(String name) {
    int signal = causal.twin().signals().indexOf(name);
    return signal >= 0
        ? signalSpreads.get(signal)
        : inputSpreads.get(Names.indexOf("input", name, causal.twin().inputs()));
  }

  /** The twin that predicts recordings best. */
  public Fit best() {
    return feedThrough != null ? feedThrough : causal;
  }

  /** Replaces {@code file} atomically. {@link StoredTwin#read} reads it. */
  public void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }
}
