package org.ngrcfmi.app.transition.trial;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.cosim.Signal;

/**
 * The random numbers of one run. They depend on nothing but the seed, the purpose and the index.
 */
public final class Draws {
  /** What a run is for. Each purpose has random numbers of its own. */
  public enum Purpose {
    TRAINING(1),
    EXCITATION(2),
    TARGET(3),
    TRIAL(4),
    RECORDING_NOISE(5),
    POOL(6),
    REQUESTS(7);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }
  }

  private final SplittableRandom random;

  public Draws(int seed, Purpose purpose, int index) {
    long key = ((long) seed << 32) | ((long) purpose.code << 28) | index;
    random = new SplittableRandom(new SplittableRandom(key).nextLong());
  }

  /** A whole number in the range, ends included. */
  public int whole(Range range) {
    return (int) (range.min() + random.nextDouble() * (range.max() - range.min() + 1));
  }

  public Map<String, Object> within(Map<String, Range> ranges) {
    Map<String, Object> values = new LinkedHashMap<>();
    ranges.forEach((name, range) -> values.put(name, range.at(random.nextDouble())));
    return values;
  }

  public Signal noise(double deviation) {
    return Signal.noise(deviation, random.nextLong());
  }
}
