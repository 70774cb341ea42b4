#include "predictive.h"

#include <math.h>

enum { SEARCH_PART = 3, RESTART_PASSES = 3 };
static const double BACKTRACK = 0.3, LEAST_SHARE = 1e-4, STALLED_SHARE = 0.1, NEGLIGIBLE = 1e-6;

void predictive_read(Reader *in, PredictiveLaw *law, DrivenModel *m, const Limits *limits) {
  reader_open(in, TAG_PREDICTIVE_LAW);
  law->passes = reader_whole(in, 1 + RESTART_PASSES, 400);
  law->tolerance = reader_number(in);
  horizon_read(in, &law->problem, m, limits);
  sweep_allocate(in, &law->sweep, &law->problem);
  law->plan_size = (law->problem.steps + 1) * m->width;
  law->gains_size = law->problem.steps * m->commands * m->size;
  law->other.plan = reader_scratch(in, law->plan_size);
  law->other.gains = reader_scratch(in, law->gains_size);
  law->other.moves = reader_scratch(in, law->problem.steps * m->commands);
  law->tried = reader_scratch(in, law->plan_size);
  law->warm = reader_claim(in, 1);
  law->plan = reader_claim(in, law->plan_size);
  law->gains = reader_claim(in, law->gains_size);
}

void predictive_stop(const PredictiveLaw *law, double *state) { state[law->warm] = 0; }

static double run_sweep(PredictiveLaw *law, Policy policy) {
  law->passes_left--;
  return sweep_run(&law->sweep, policy);
}

static double try_plan(PredictiveLaw *law, Policy policy, double share, int shift) {
  law->passes_left--;
  return horizon_predict(&law->problem, policy, share, shift, law->tried);
}

/* Shortens the sweep's step until it saves something. Returns the plan's cost. */
static double search_line(PredictiveLaw *law, Policy policy, double cost, double expected) {
  int tries = expected > law->tolerance * cost ? (law->passes + SEARCH_PART - 1) / SEARCH_PART : 1;
  double share = 1;
  for (int i = 0; i < tries && law->passes_left > 0; i++, share *= BACKTRACK) {
    double lower = try_plan(law, policy, share, 0);
    if (lower < cost) {
      copy_numbers(policy.plan, law->tried, law->plan_size);
      return lower;
    }
  }
  return cost;
}

/* Tries the plans that the linearisation at the start gives, and takes one that costs less. */
static double restart_plan(PredictiveLaw *law, Policy policy, double cost) {
  horizon_stand_still(&law->problem, law->other.plan);
  if (isnan(run_sweep(law, law->other))) return cost;
  double last = HUGE_VAL;
  for (double share = 1; law->passes_left > 0 && share > LEAST_SHARE; share *= BACKTRACK) {
    double other = try_plan(law, law->other, share, 0);
    if (other > last) break;
    last = other;
    if (other < cost) {
      cost = other;
      copy_numbers(policy.plan, law->tried, law->plan_size);
      copy_numbers(policy.gains, law->other.gains, law->gains_size);
    }
  }
  return cost;
}

SolverStatus predictive_solve(PredictiveLaw *law, double *state, const double *point,
                              const double *offsets) {
  SolverStatus status = SOLVER_OUT_OF_PASSES;
  Policy policy = {state + law->plan, state + law->gains, law->other.moves};
  double cost = HUGE_VAL;
  law->passes_left = law->passes;
  horizon_pose(&law->problem, point, offsets);
  if (state[law->warm] != 0) {
    cost = try_plan(law, policy, 0, 1);
    copy_numbers(policy.plan, law->tried, law->plan_size);
  }
  int restarted = !(cost < HUGE_VAL);
  if (restarted) cost = restart_plan(law, policy, HUGE_VAL);
  while (law->passes_left > 1 && cost < HUGE_VAL) {
    double expected = run_sweep(law, policy);
    double lower = isnan(expected) ? HUGE_VAL : search_line(law, policy, cost, expected);
    double enough = law->tolerance * cost + NEGLIGIBLE;
    int stalled = !(expected <= enough) && !(cost - lower > STALLED_SHARE * enough);
    if (stalled && !restarted && law->passes_left >= RESTART_PASSES) {
      restarted = 1;
      lower = restart_plan(law, policy, lower);
    }
    int done = !(cost - lower > enough);
    cost = lower;
    if (done) {
      status = stalled ? SOLVER_STALLED : SOLVER_CONVERGED;
      break;
    }
  }
  state[law->warm] = cost < HUGE_VAL;
  return cost < HUGE_VAL ? status : SOLVER_NO_PLAN;
}
