package org.ngrcfmi.learn.internal.identify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * Looks for the structure and the features that do best on the left-out folds. Linear twins come
 * first, then each kind of feature on the best of them, and then other structures for the best
 * kind.
 */
final class StructureSearch {
  /** Samples of each signal and of each input. */
  private static final int[][] ORDERS = {
    {1, 1}, {2, 1}, {2, 2}, {1, 4}, {3, 3}, {4, 4}, {2, 8}, {6, 6}, {4, 16}, {12, 12}
  };

  private static final int MAX_SAMPLES = 16;
  private static final int MAX_LINEAR_WEIGHTS = 120;
  private static final int MAX_BLOCK_WEIGHTS = 130;
  private static final int MAX_LEVELS = 9;
  private static final int STEPS_PER_WEIGHT = 5;
  private static final int WIDENED = 5;
  private static final int POLISHED = 10;

  /** A twin does about as well as the best if it errs by at most this many times as much. */
  private static final double AS_WELL = 2;

  /** It soon comes to rest if a free run lasts for so many of its time constants. */
  private static final double TIME_CONSTANTS = 8;

  /** The first fit of an observer takes the work of about this many later steps. */
  private static final int OBSERVED_STEPS = 3;

  /**
   * The work that the search may do, in steps times the cost of one; about half a minute on two
   * cores.
   */
  private static final double BUDGET = 1.3e9;

  /**
   * A kind of feature and the length of the runs that fit it. Without a block, terms are chosen
   * singly.
   */
  private record Recipe(Dictionary.@Nullable Block block, int horizon) {}

  private record Attempt(Structure structure, Recipe recipe) {}

  private final Records records;
  private final int reach;
  private final int signals;
  private final List<Structure> grid;
  private final Map<Structure, List<CandidateModel>> linear = new LinkedHashMap<>();
  private final Map<Attempt, CandidateModel> nonlinear = new LinkedHashMap<>();
  private final List<CandidateModel> polished = new ArrayList<>();
  private final Set<CandidateModel> lengthened = new HashSet<>();
  private final AtomicLong work = new AtomicLong();
  private boolean selfRegulating;

  /**
   * Candidate models are judged by free runs of up to {@code reach} steps. With {@link
   * Step#OBSERVED}, they are fitted and judged by their innovations.
   */
  StructureSearch(Records records, int reach) {
    this.records = records;
    this.reach = reach;
    signals = records.signals.size();
    grid = grid();
  }

  /** The linear candidate models, the best first. */
  List<CandidateModel> linear() {
    fitLinear(grid);
    if (reach == Step.OBSERVED || records.indivisible) {
      searchDelays();
    }
    fitLinear(bestLinear().get(0).neighbours());
    return ranked();
  }

  /**
   * Feedback and single steps mislead the quick estimate of {@link DeadTime}. So a small twin tries
   * ever longer delays of each input, and the best then moves to its neighbours while that pays.
   */
  private void searchDelays() {
    Structure small = bestLinear().get(0).withOrders(1, 2).withFeedThrough(false);
    for (int j = 0; j < small.delays().size() && work.get() < BUDGET / 2; j++) {
      List<Structure> scanned = new ArrayList<>(List.of(small));
      for (int delay = 0; delay <= DeadTime.LONGEST; delay += Math.max(1, delay / 3)) {
        scanned.add(small.withDelay(j, delay));
      }
      fitLinear(scanned);
      small = bestLinear().stream().filter(scanned::contains).findFirst().orElse(small);
    }
    Structure delayed = small;
    fitLinear(
        grid.stream()
            .filter(s -> s.inputs() <= 4)
            .map(s -> delayed.withOrders(s.samples(), s.inputs()).withIntegration(s.integrating()))
            .toList());
    Set<Structure> visited = new HashSet<>();
    while (work.get() < BUDGET && visited.add(bestLinear().get(0))) {
      fitLinear(bestLinear().get(0).neighbours());
    }
  }

  /** All candidate models, the best first. */
  List<CandidateModel> run() {
    linear();
    selfRegulating = reach == Step.WHOLE && isSelfRegulating();
    linear.keySet().removeIf(structure -> !isAffordable(structure));
    // A single step cannot show that a plant is nonlinear.
    if (ranked().get(0).error() > CandidateModel.EXACT && !records.indivisible) {
      List<Structure> bases = new ArrayList<>(bestLinear().subList(0, 1));
      bestLinear().stream()
          .filter(s -> s.samples() <= 2 && s.inputs() <= 2 && !s.integrating())
          .findFirst()
          .ifPresent(bases::add);
      bestLinear().stream()
          .filter(s -> s.samples() <= 3 && s.inputs() <= 4 && !bases.contains(s))
          .findFirst()
          .ifPresent(bases::add);
      for (Structure base : bases) {
        if (base.equals(bases.get(0)) || work.get() < BUDGET / 3) {
          attempt(recipes().stream().map(recipe -> new Attempt(base, recipe)).toList());
        }
      }
      // Innovations show a nonlinearity on any structure that is about right.
      if (reach == Step.OBSERVED && ranked().get(0).isLinear()) {
        return ranked();
      }
      climb();
      survey();
      climb();
      widen();
      Set<List<?>> kinds = new HashSet<>();
      List<CandidateModel> leaders =
          ranked().stream()
              .filter(c -> !c.isLinear() && kinds.add(c.kind()))
              .limit(POLISHED)
              .toList();
      for (int from = 0;
          from < leaders.size() && (from == 0 || work.get() < 1.2 * BUDGET);
          from += 2) {
        polish(leaders.subList(from, Math.min(leaders.size(), from + 2)));
      }
      polish(ranked().stream().filter(c -> !c.structure().feedThrough()).limit(1).toList());
    }
    return ranked();
  }

  /**
   * Whether a linear twin that soon comes to rest does about as well as any. An integrating twin of
   * such a plant is only its equation in differences. That may run well, but it has lost the gain.
   */
  private boolean isSelfRegulating() {
    List<CandidateModel> ranked = ranked();
    double most = Math.min(Diagnosis.ADEQUATE, AS_WELL * ranked.get(0).error());
    double slowest = StrictMath.exp(-TIME_CONSTANTS / records.longestInAFold());
    return ranked.stream()
        .filter(candidate -> candidate.error() <= most)
        .anyMatch(
            candidate ->
                candidate.twins().stream()
                    .flatMapToDouble(twin -> new DrivenModel(twin).poleSizes())
                    .allMatch(size -> size < slowest));
  }

  private List<CandidateModel> ranked() {
    return Stream.of(
            linear.values().stream().flatMap(List::stream),
            nonlinear.values().stream(),
            polished.stream())
        .flatMap(candidates -> candidates)
        .distinct()
        .sorted(Comparator.comparingDouble(CandidateModel::score))
        .toList();
  }

  private List<Structure> bestLinear() {
    return ranked().stream()
        .filter(CandidateModel::isLinear)
        .map(CandidateModel::structure)
        .distinct()
        .toList();
  }

  private List<Structure> grid() {
    List<Integer> none = Collections.nCopies(records.inputs.size(), 0);
    List<Integer> delays = DeadTime.of(records);
    List<Structure> all = new ArrayList<>();
    for (int[] orders : ORDERS) {
      var plain = new Structure(orders[0], orders[1], none, false, false);
      all.addAll(List.of(plain, plain.withFeedThrough(true)));
      if (orders[1] <= 4) {
        all.add(plain.withDelays(delays));
        all.add(
            plain.withDelays(delays.stream().map(d -> Math.max(0, d - orders[1] / 2)).toList()));
      }
      if (orders[1] <= 3) {
        all.addAll(
            List.of(plain.withIntegration(true), plain.withDelays(delays).withIntegration(true)));
      }
    }
    return all;
  }

  private boolean isAffordable(Structure structure) {
    int weights = structure.linearWeights(signals);
    int longest = records.without(-1).stream().mapToInt(Stretch::to).max().orElseThrow();
    if (selfRegulating && structure.integrating()) {
      return false;
    }
    return (structure.samples() == 1
            && structure.inputs() == 1
            && !structure.feedThrough()
            && Collections.max(structure.delays()) == 0)
        || (weights <= MAX_LINEAR_WEIGHTS
            && !(structure.feedThrough() && (records.isSmooth() || reach == Step.OBSERVED))
            && supports(weights)
            && structure.samples() <= MAX_SAMPLES
            && structure.taps(signals).inputs() * records.inputs.size() <= 256
            && structure.taps(signals).firstRow() <= longest / 3);
  }

  private boolean supports(int weights) {
    return STEPS_PER_WEIGHT * weights <= records.searchSteps() * signals;
  }

  private List<Integer> horizons() {
    if (reach == Step.OBSERVED) {
      return List.of(reach);
    }
    int longest =
        Math.min(reach, records.without(-1).stream().mapToInt(Stretch::steps).max().orElseThrow());
    return Stream.concat(Step.HORIZONS.stream().filter(h -> h < longest / 2), Stream.of(reach))
        .toList();
  }

  private void fitLinear(List<Structure> structures) {
    List<List<CandidateModel>> ladders =
        structures.stream()
            .distinct()
            .filter(s -> !linear.containsKey(s) && isAffordable(s))
            .toList()
            .parallelStream()
            .map(this::ladder)
            .toList();
    ladders.forEach(ladder -> linear.put(ladder.get(0).structure(), ladder));
  }

  private List<CandidateModel> ladder(Structure structure) {
    List<CandidateModel> ladder =
        new ArrayList<>(List.of(CandidateModel.linear(new Dictionary(records, structure), reach)));
    if (reach == Step.OBSERVED) {
      work.addAndGet(OBSERVED_STEPS * work(ladder.get(0)));
    }
    for (int horizon : horizons().subList(1, horizons().size())) {
      ladder.add(counted(ladder.get(ladder.size() - 1), new Step.Lengthen(horizon)));
    }
    return ladder;
  }

  private List<Recipe> recipes() {
    List<Recipe> recipes = new ArrayList<>();
    List<Integer> horizons = horizons();
    for (int horizon : horizons.subList(0, Math.min(3, horizons.size()))) {
      recipes.add(new Recipe(null, horizon));
      for (Dictionary.Block block : Dictionary.Block.values()) {
        if (horizon != 1) {
          recipes.add(new Recipe(block, horizon));
        }
      }
    }
    return recipes;
  }

  /** Tries the best recipe on the whole grid, and then on the best structure's neighbours. */
  private void climb() {
    for (int round = 0; work.get() < BUDGET && !nonlinear.isEmpty(); round++) {
      Attempt leader = leader();
      List<Structure> others = new ArrayList<>(leader.structure().neighbours());
      if (round == 0) {
        others.removeIf(
            s ->
                s.samples() != leader.structure().samples()
                    || s.inputs() != leader.structure().inputs());
        grid.stream()
            .map(s -> leader.structure().withOrders(s.samples(), s.inputs()))
            .forEach(others::add);
      }
      for (int from = 0; from < others.size() && work.get() < BUDGET; from += 4) {
        attempt(
            others.subList(from, Math.min(others.size(), from + 4)).stream()
                .map(s -> new Attempt(s, leader.recipe()))
                .toList());
      }
      if (round > 0 && leader.equals(leader())) {
        break;
      }
    }
  }

  /**
   * Chooses single terms on the whole grid: where no linear twin fits, none shows the structure.
   */
  private void survey() {
    var recipe = new Recipe(null, horizons().get(reach == Step.OBSERVED ? 0 : 1));
    List<Structure> small =
        grid.stream().distinct().filter(s -> s.samples() <= 4 && s.inputs() <= 4).toList();
    for (int from = 0; from < small.size() && work.get() < BUDGET / 2; from += 4) {
      attempt(
          small.subList(from, Math.min(small.size(), from + 4)).stream()
              .map(s -> new Attempt(s, recipe))
              .toList());
    }
  }

  /** Tries every recipe on the best structures, as far as the budget goes. */
  private void widen() {
    if (nonlinear.isEmpty()) {
      return;
    }
    Attempt leader = leader();
    attempt(List.of(new Attempt(leader.structure().withFeedThrough(false), leader.recipe())));
    for (Structure structure :
        ranked().stream()
            .filter(c -> !c.isLinear())
            .map(CandidateModel::structure)
            .distinct()
            .limit(WIDENED)
            .toList()) {
      if (work.get() < BUDGET) {
        attempt(recipes().stream().map(recipe -> new Attempt(structure, recipe)).toList());
      }
    }
  }

  private Attempt leader() {
    return Collections.min(
            nonlinear.entrySet(), Comparator.comparingDouble(entry -> entry.getValue().score()))
        .getKey();
  }

  private void attempt(List<Attempt> attempts) {
    fitLinear(attempts.stream().map(Attempt::structure).toList());
    List<Attempt> fresh =
        attempts.stream()
            .distinct()
            .filter(a -> !nonlinear.containsKey(a) && linear.containsKey(a.structure()))
            .toList();
    List<Optional<CandidateModel>> results = fresh.parallelStream().map(this::path).toList();
    for (int i = 0; i < fresh.size(); i++) {
      Attempt attempt = fresh.get(i);
      results.get(i).ifPresent(candidate -> nonlinear.put(attempt, candidate));
    }
  }

  /** The best of ever freer twins of one kind. */
  private Optional<CandidateModel> path(Attempt attempt) {
    Dictionary.Block block = attempt.recipe().block();
    CandidateModel last =
        requireNonNull(linear.get(attempt.structure()))
            .get(horizons().indexOf(attempt.recipe().horizon()));
    int added = block == null ? signals : signals * last.dictionary.features(block).size();
    if (added == 0 || added > MAX_BLOCK_WEIGHTS || !supports(last.weights() + added / 2)) {
      return Optional.empty();
    }
    last = counted(last, block == null ? new Step.Grow() : new Step.Add(block));
    CandidateModel best = last;
    for (int level = 1, idle = 0;
        level < MAX_LEVELS && idle < 2 && best.error() > CandidateModel.EXACT;
        level++) {
      if (block == null && (!supports(last.weights()) || last.weights() > MAX_BLOCK_WEIGHTS)) {
        break;
      }
      last = counted(last, block == null ? new Step.Grow() : new Step.Relax());
      idle = last.score() < 0.99 * best.score() ? 0 : idle + 1;
      best = last.score() < best.score() ? last : best;
    }
    return Optional.of(best);
  }

  private void polish(List<CandidateModel> candidates) {
    polished.addAll(
        candidates.stream().filter(lengthened::add).toList().parallelStream()
            .flatMap(c -> longer(c).stream())
            .toList());
  }

  private List<CandidateModel> longer(CandidateModel candidate) {
    List<CandidateModel> all = new ArrayList<>();
    CandidateModel last = candidate;
    for (int horizon : horizons()) {
      if (horizon > last.horizon()) {
        last = counted(last, new Step.Lengthen(horizon));
        all.add(last);
      }
    }
    return all;
  }

  private CandidateModel counted(CandidateModel candidate, Step step) {
    CandidateModel next = candidate.then(step);
    long choice =
        step instanceof Step.Grow ? 2000L * signals * Math.min(3000, records.searchSteps()) : 0;
    work.addAndGet(work(next) + choice);
    return next;
  }

  private long work(CandidateModel fitted) {
    long columns = fitted.weights() + (long) signals * fitted.structure().samples();
    return (150 + 4 * columns + signals * columns * columns / 10) * records.searchSteps();
  }
}
