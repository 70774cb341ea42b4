import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.ControlNoise;
import org.ngrcfmi.measure.CorrelationDimension;
import org.ngrcfmi.measure.Maxima;
import org.ngrcfmi.measure.Rosenstein;
import org.ngrcfmi.measure.SpectralEntropy;
import org.ngrcfmi.measure.Spectrum;

/** Prints the measures of a signal, one number a line in a file, for test_measures.py. */
public final class MeasureDriver {
  public static void main(String[] arguments) throws Exception {
    double[] signal =
        Files.readAllLines(Path.of(arguments[0])).stream()
            .mapToDouble(Double::parseDouble)
            .toArray();
    double step = Double.parseDouble(arguments[1]);
    double[] odd = Arrays.copyOf(signal, signal.length - 1);
    double[] late = Arrays.copyOfRange(signal, 1, signal.length);
    Series states = Rosenstein.embed(signal, 3, 2);
    print("even", Spectrum.of(signal, step).amplitudes());
    print("odd", Spectrum.of(odd, step).amplitudes());
    print("entropy", SpectralEntropy.PAPER.trace(signal, step));
    print("scnr", ControlNoise.scnr(odd, late));
    print("maxima", Maxima.of(signal).values());
    print("dimension", CorrelationDimension.between(1.5, 5).of(states));
    print("running", CorrelationDimension.between(1.5, 5).running(states, 500));
    print("exponent", new Rosenstein(20, 5, 40).exponent(states, step));
  }

  private static void print(String name, double... values) {
    System.out.println(name + " " + Arrays.toString(values));
  }
}
