package org.ngrcfmi.app.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.data.RecordingReader;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.measure.CorrelationDimension;
import org.ngrcfmi.twin.BatchStepper;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Our side of {@code bench/speed.py}, whose peers do the same work on the same files. */
@State(Scope.Benchmark)
public class Kernels {
  private static final FeatureMap PAPER = new FeatureMap.Paper(2, 63, List.of(1, 2), 2, 0.292);
  private static final double DEMAND = 2.98947;
  private static final int STEPS = 2000;
  private static final int LOOP_STEPS = 200_000;
  private static final int MEMBERS = 256;

  /** Holds the main job in {@code run}, and seven runs of 10,000 samples in {@code recordings}. */
  @Param("")
  public String folder;

  private Recordings data;
  private Series states;
  private Twin twin;
  private Fmu plant;
  private Fmu controller;

  @Setup
  public void load() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder, "recordings"))) {
      var sources = files.sorted().map(RecordingReader.Source::of).toList();
      data = RecordingReader.of("Q1").read(sources, System.err::println);
    }
    states = data.runs().get(0).signals();
    twin = train();
    plant = Fmu.open(Path.of(folder, "run", "plant.fmu"));
    controller = Fmu.open(Path.of(folder, "run", "controller.fmu"));
  }

  @TearDown
  public void close() {
    plant.close();
    controller.close();
  }

  @Benchmark
  @OperationsPerInvocation(LOOP_STEPS)
  public Outcome closedLoop() {
    try (FmuInstance model = plant.instance().create();
        FmuInstance law = controller.instance().create()) {
      var master = new Orchestrator(data.step(), Order.JACOBI).add(law).add(model);
      for (String signal : data.signals()) {
        master.connect(model, signal, law, "y_" + signal);
        master.connect(law, "u_F_" + signal, model, "F_" + signal);
      }
      return master.run(LOOP_STEPS);
    }
  }

  @Benchmark
  @OperationsPerInvocation(STEPS)
  public double twinStep() {
    Stepper stepper = twin.stepper(states);
    for (int step = 0; step < STEPS; step++) {
      if (!stepper.step(DEMAND)) {
        throw new IllegalStateException("the twin diverged");
      }
    }
    return stepper.get(0);
  }

  @Benchmark
  @OperationsPerInvocation(STEPS * MEMBERS)
  public double manyTwins() {
    BatchStepper batch = twin.batch(Collections.nCopies(MEMBERS, states));
    for (int member = 0; member < MEMBERS; member++) {
      batch.setInput(member, 0, DEMAND + 1e-7 * member);
    }
    for (int step = 0; step < STEPS; step++) {
      batch.step();
    }
    return batch.get(0, 0);
  }

  @Benchmark
  public Twin train() {
    return Twin.train(data, PAPER, 1e-8);
  }

  @Benchmark
  public double[] runningDimension() {
    return CorrelationDimension.between(0.02, 0.06).running(states.slice(0, 2500), 500);
  }
}
