package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.twin.Twin;

/**
 * Prints how often twins learned with no settings name the right regime at unseen values, and
 * whether they knew. The argument is "known", "fresh", "held-out" or "noisy".
 */
public final class TwinBenchmark {
  private TwinBenchmark() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| System | Right, trusted | Right, flagged | Wrong, flagged | Wrong, trusted | Training (s) |");
    System.out.println("|---|---|---|---|---|---|");
    List<Challenge.Answer> all = new ArrayList<>();
    for (Challenge challenge : challenges(arguments[0])) {
      Recordings data = challenge.recordings();
      long start = System.nanoTime();
      Twin twin = Learner.learn(data, TwinSettings.AUTOMATIC);
      String seconds = String.valueOf(Math.round((System.nanoTime() - start) / 1e8) / 10.0);
      List<Challenge.Answer> answers = challenge.ask(twin);
      print(challenge.name(), Score.of(answers), seconds);
      all.addAll(answers);
    }
    print("All " + Score.of(all).total() + " values", Score.of(all), "");
    all.stream()
        .filter(answer -> !answer.right() && answer.verdict().trusted())
        .forEach(
            answer ->
                System.out.printf(
                    "Wrong and trusted at %s: the plant has %s; %s%n",
                    answer.value(), answer.plant().describe(), answer.verdict().reason()));
  }

  private static List<Challenge> challenges(String set) {
    return switch (set) {
      case "known" -> KnownSystems.all();
      case "fresh" -> FreshSystems.all();
      case "held-out" -> HeldOutSystems.all();
      case "noisy" ->
          List.of(
              KnownSystems.power(10_000).noisy(1e-3, 1),
              KnownSystems.power(10_000).noisy(1e-2, 1),
              KnownSystems.power(10_000).noisy(3e-2, 1),
              KnownSystems.rossler().noisy(1e-2, 1),
              KnownSystems.rossler().noisy(5e-2, 1),
              KnownSystems.hopf().noisy(1e-2, 1));
      default -> throw new IllegalArgumentException("no set " + set);
    };
  }

  private static void print(String name, Score score, String seconds) {
    System.out.printf(
        "| %s | %d | %d | %d | %d | %s |%n",
        name,
        score.rightTrusted(),
        score.rightFlagged(),
        score.wrongFlagged(),
        score.wrongTrusted(),
        seconds);
  }
}
