package org.ngrcfmi.regime;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.twin.Twin;

/**
 * A goal given as a regime instead of a number, such as the periodic window nearest to collapse.
 * Every part but the regime may be null. The search range defaults to {@link Grid#around}.
 *
 * @param period maxima per cycle; by default any, except the period doublings at a window's edge
 * @param near the value that the window should be nearest to; by default the collapse point
 * @param from one end of the search
 * @param to the other end
 * @param step the search's spacing; a window must span two values or more
 * @param observe the signal whose maxima are counted; by default the twin's last
 */
public record WindowRequest(
    Regime regime,
    @Nullable Integer period,
    @Nullable Double near,
    @Nullable Double from,
    @Nullable Double to,
    @Nullable Double step,
    @Nullable String observe) {
  public static final WindowRequest PERIODIC_NEAREST_COLLAPSE =
      new WindowRequest(Regime.PERIODIC, null, null, null, null, null, null);

  private static final int WINDOWS_IN_MESSAGE = 6;

  public WindowRequest {
    if (regime == null || regime == Regime.DIVERGED) {
      throw new InvalidInputException("a goal's regime must be fixed-point, periodic or chaotic");
    }
    if (period != null && (regime != Regime.PERIODIC || period < 1)) {
      throw new InvalidInputException("a period must be 1 or more, and needs the regime periodic");
    }
    if (near != null && !Double.isFinite(near)) {
      throw new InvalidInputException("a window can only be near a finite value, not " + near);
    }
  }

  /** Scans the twin and picks the window; the goal is its {@link Window#middle}. */
  public Window resolve(Twin twin) {
    return choose(twin, scan(twin));
  }

  /** The scan that {@link #resolve} searches. */
  public Scan scan(Twin twin) {
    return scan(twin, Continuation.DEFAULT);
  }

  /** The same search by another continuation. */
  public Scan scan(Twin twin, Continuation continuation) {
    Grid usual = Grid.around(twin);
    var grid =
        new Grid(
            requireNonNullElse(from, usual.from()),
            requireNonNullElse(to, usual.to()),
            requireNonNullElse(step, usual.step()));
    String signal = requireNonNullElse(observe, twin.signals().get(twin.signals().size() - 1));
    return continuation.scan(Dynamics.of(twin, signal), grid.values());
  }

  /**
   * Picks the window from a scan of {@code twin}. Windows beyond a collapse, as seen from the
   * training range, do not count.
   *
   * @throws NoSuchWindowException if none fits, or the scan holds no collapse to be near to
   */
  public Window choose(Twin twin, Scan scan) {
    double safe = twin.coverage().parameter().mean();
    List<Window> all = scan.windows();
    double aim =
        near != null ? near : scan.collapse(safe).orElseThrow(() -> missing("collapse", all, safe));
    String wanted = (period == null ? regime.label() : "period-" + period) + " window";
    return all.stream()
        .filter(window -> window.regime() == regime && window.from() < window.to())
        .filter(window -> period == null ? !isDoubling(window, all) : window.period() == period)
        .filter(window -> !isBeyondCollapse(window, all, safe))
        .min(Comparator.comparingDouble(window -> window.distanceTo(aim)))
        .orElseThrow(() -> missing(wanted, all, aim));
  }

  /** Whether this is a period doubling of a neighbour that is at least as wide. */
  private static boolean isDoubling(Window window, List<Window> all) {
    int index = all.indexOf(window);
    return all.subList(Math.max(0, index - 1), Math.min(all.size(), index + 2)).stream()
        .filter(other -> other.period() > 0 && other.period() < window.period())
        .filter(other -> other.to() - other.from() >= window.to() - window.from())
        .anyMatch(other -> window.period() % (2 * other.period()) == 0);
  }

  private static boolean isBeyondCollapse(Window window, List<Window> all, double safe) {
    return all.stream()
        .filter(other -> other.regime() == Regime.DIVERGED)
        .anyMatch(other -> (other.middle() - safe) * (window.middle() - other.middle()) > 0);
  }

  private static NoSuchWindowException missing(String wanted, List<Window> all, double aim) {
    String found =
        all.stream()
            .sorted(Comparator.comparingDouble(window -> window.distanceTo(aim)))
            .limit(WINDOWS_IN_MESSAGE)
            .sorted(Comparator.comparingDouble(Window::from))
            .map(Window::describe)
            .collect(Collectors.joining(", "));
    return new NoSuchWindowException(
        "the twin shows no %s from %s to %s (it shows %s%s); widen the search or refine its step"
            .formatted(
                wanted,
                Numbers.plain(all.get(0).from()),
                Numbers.plain(all.get(all.size() - 1).to()),
                found,
                all.size() > WINDOWS_IN_MESSAGE ? " and more" : ""));
  }
}
