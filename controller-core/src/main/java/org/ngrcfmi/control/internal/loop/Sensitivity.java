package org.ngrcfmi.control.internal.loop;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * The input sensitivity S = (I + L)⁻¹ of a loop that is opened at the plant's inputs. It is the
 * response of what reaches the plant to an offset on the commands.
 *
 * @param impulses by the input that is pushed, the input that answers, and the sample. All are
 *     shares of their inputs' ranges.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Sensitivity(double[][][] impulses) {
  /**
   * The lowest frequency that is looked at, in radians a sample. Slower motion outlasts a response.
   */
  private static final double SLOWEST = 0.004;

  /** A loop gain beyond this either way leaves a margin that is as good as infinite. */
  private static final double FAR = 20;

  /** Frequencies that place a crossing to within a thousandth. */
  private static final int FINE = 2000;

  /**
   * The margins of one loop, with all others closed. Each is infinite, or for {@code gainDown} 0,
   * where there is no crossing.
   *
   * @param gainUp the factor by which the gain may grow
   * @param gainDown the factor to which it may fall
   * @param phase in degrees
   * @param delay in samples
   */
  public record Margins(double gainUp, double gainDown, double phase, double delay) {}

  /** Ms: the largest singular value of S, at so many frequencies up to half the sampling rate. */
  public double peak(int frequencies) {
    double peak = 0;
    for (int f = 0; f < frequencies; f++) {
      peak = Math.max(peak, size(frequency(f, frequencies), peak));
    }
    return peak;
  }

  /** The largest singular value of S at a frequency in radians a sample. */
  public double size(double frequency) {
    return size(frequency, 0);
  }

  /** The same, or any bound on it that is no more than {@code known}. */
  private double size(double frequency, double known) {
    int n = impulses.length;
    // The real form of a complex matrix has each of its singular values twice.
    var real = new DMatrixRMaj(2 * n, 2 * n);
    for (int i = 0; i < n * n; i++) {
      Complex_F64 s = at(impulses[i % n][i / n], frequency);
      real.set(i / n, i % n, s.real);
      real.set(n + i / n, n + i % n, s.real);
      real.set(n + i / n, i % n, s.imaginary);
      real.set(i / n, n + i % n, -s.imaginary);
    }
    double size = NormOps_DDRM.normF(real) / Math.sqrt(2);
    if (!Double.isFinite(size)) {
      return Double.POSITIVE_INFINITY;
    }
    return n == 1 || size <= known ? size : NormOps_DDRM.inducedP2(real);
  }

  /** The loop gain L of a loop with one input, at so many frequencies. */
  public List<Complex_F64> loopGains(int frequencies) {
    var one = new Complex_F64(1, 0);
    return IntStream.range(0, frequencies)
        .mapToObj(f -> one.divide(at(impulses[0][0], frequency(f, frequencies))).minus(one))
        .toList();
  }

  /** The most that a response to a unit step still moves over its last quarter. */
  public double tail() {
    double most = 0;
    for (double[][] pushed : impulses) {
      for (double[] impulse : pushed) {
        double moved = 0;
        for (int k = impulse.length * 3 / 4; k < impulse.length; k++) {
          moved += impulse[k];
          most = Math.max(most, Math.abs(moved));
        }
      }
    }
    return most;
  }

  public Margins margins(int input) {
    double up = Double.POSITIVE_INFINITY;
    double down = 0;
    double phase = Double.POSITIVE_INFINITY;
    double delay = Double.POSITIVE_INFINITY;
    // The crossings are sought in S, which is smooth even where L = 1/S − 1 has a pole.
    Complex_F64 before = at(impulses[input][input], SLOWEST);
    for (int f = 1; f < FINE; f++) {
      Complex_F64 now = at(impulses[input][input], frequency(f, FINE));
      if (before.imaginary * now.imaginary <= 0 || f == FINE - 1) {
        // L is real where S is, as at half the sampling rate.
        double share = f == FINE - 1 ? 1 : before.imaginary / (before.imaginary - now.imaginary);
        double real = between(before.real, now.real, share);
        double factor = real / (real - 1);
        up = factor > 1 && factor < FAR ? Math.min(up, factor) : up;
        down = factor < 1 && factor > 1 / FAR ? Math.max(down, factor) : down;
      }
      if ((before.real - 0.5) * (now.real - 0.5) < 0) {
        // |L| is 1 where the real part of S is a half.
        double share = (before.real - 0.5) / (before.real - now.real);
        double angle = 2 * StrictMath.atan2(0.5, between(before.imaginary, now.imaginary, share));
        phase = Math.min(phase, Math.toDegrees(Math.min(angle, 2 * Math.PI - angle)));
        delay = Math.min(delay, angle / frequency(f - 1 + share, FINE));
      }
      before = now;
    }
    return new Margins(up, down, phase, delay);
  }

  private static double between(double from, double to, double share) {
    return from + share * (to - from);
  }

  /** One of so many frequencies up to half the sampling rate, in radians a sample. */
  public static double frequency(double index, int count) {
    return SLOWEST * StrictMath.pow(Math.PI / SLOWEST, index / (count - 1));
  }

  /** The Fourier transform at one frequency, by Horner's rule. */
  private static Complex_F64 at(double[] impulse, double frequency) {
    double cos = StrictMath.cos(frequency);
    double sin = -StrictMath.sin(frequency);
    double real = 0;
    double imaginary = 0;
    for (int k = impulse.length - 1; k >= 0; k--) {
      double next = real * cos - imaginary * sin + impulse[k];
      imaginary = real * sin + imaginary * cos;
      real = next;
    }
    return new Complex_F64(real, imaginary);
  }
}
