#include "freerun.h"

void freerun_read(Reader *in, FreeRun *run) {
  run->is_driven = reader_has(in, TAG_DRIVEN_MODEL);
  if (run->is_driven) {
    driven_read(in, &run->driven);
    run->signals = run->driven.signals;
    run->inputs = run->driven.inputs;
    run->history = run->driven.history;
    run->size = run->driven.size;
  } else {
    plant_read(in, &run->plant);
    run->signals = run->plant.map.signals;
    run->inputs = run->plant.commands;
    run->history = run->plant.size;
    run->size = run->plant.size + 1; /* The parameter's offset stays at 0. */
  }
  reader_open(in, TAG_FREE_RUN);
  run->bounds = reader_table(in, run->signals, 2);
  run->data = reader_table(in, run->signals + run->inputs, 2);
  run->approach_steps = reader_whole(in, 0, 1 << 20);
  run->settling_steps = reader_whole(in, 0, 1 << 20);
  run->anchor_count = reader_whole(in, 1, 1 << 10);
  run->anchors = reader_table(in, run->anchor_count, 1 + run->history);
  run->point = reader_scratch(in, run->size + run->inputs);
  run->held = reader_scratch(in, run->inputs);
  run->tried = reader_scratch(in, run->anchor_count);
}

static void fill_past_inputs(const FreeRun *run, double *state, const double *inputs) {
  for (int i = run->history; i < run->size; i++) {
    state[i] = run->is_driven ? inputs[(i - run->history) % run->inputs] : 0;
  }
}

void freerun_rest(const FreeRun *run, double *state, const double *signals, const double *inputs) {
  for (int i = 0; i < run->history; i++) state[i] = signals[i % run->signals];
  fill_past_inputs(run, state, inputs);
}

static const double *next_nearest_anchor(FreeRun *run, double value) {
  int nearest = -1;
  double least = 0;
  for (int a = 0; a < run->anchor_count; a++) {
    double distance = run->anchors[(size_t)a * (size_t)(1 + run->history)] - value;
    distance = distance < 0 ? -distance : distance;
    if (run->tried[a] == 0 && (nearest < 0 || distance < least)) {
      nearest = a;
      least = distance;
    }
  }
  run->tried[nearest] = 1;
  return run->anchors + (size_t)nearest * (size_t)(1 + run->history);
}

int freerun_settle(FreeRun *run, double *state, const double *inputs) {
  for (int a = 0; a < run->anchor_count; a++) run->tried[a] = 0;
  copy_numbers(run->held, inputs, run->inputs);
  for (int a = 0; a < run->anchor_count; a++) {
    const double *anchor = next_nearest_anchor(run, inputs[0]);
    copy_numbers(state, anchor + 1, run->history);
    fill_past_inputs(run, state, inputs);
    int step = 0;
    for (; step < run->settling_steps; step++) {
      run->held[0] = step < run->approach_steps
                         ? anchor[0] + (double)step / run->approach_steps * (inputs[0] - anchor[0])
                         : inputs[0];
      if (!freerun_step(run, state, run->held)) break;
    }
    if (step == run->settling_steps) return 1;
  }
  return 0;
}

int freerun_outside(const FreeRun *run, const double *state, const double *inputs) {
  for (int v = 0; v < run->signals + run->inputs; v++) {
    double value = v < run->signals ? state[v] : inputs[v - run->signals];
    if (value < run->data[2 * v] || value > run->data[2 * v + 1]) return 1;
  }
  return 0;
}

int freerun_step(FreeRun *run, double *state, const double *inputs) {
  if (run->is_driven) {
    copy_numbers(run->point, state, run->size);
    copy_numbers(run->point + run->size, inputs, run->inputs);
    driven_advance(&run->driven, run->point, state);
  } else {
    plant_advance(&run->plant, state, inputs);
  }
  for (int s = 0; s < run->signals; s++) {
    if (!(state[s] >= run->bounds[2 * s] && state[s] <= run->bounds[2 * s + 1])) return 0;
  }
  return 1;
}
