#include "livecommands.h"

enum { GAIN_BLOCK = 64, SWEPT_BLOCKS = 3, MAX_SCHEDULED_STATE = 64 };

static const double LEAST_SQUARES_DAMPING = 1e-12;

static int cost_numbers(const LiveCommands *c) { return c->scheduled ? c->size * c->width : 0; }

static int block_numbers(const LiveCommands *c) {
  return c->scheduled ? 2 * GAIN_BLOCK * c->commands * c->width : 0;
}

void livecommands_read(Reader *in, LiveCommands *c, PlantModel *model, const Lookahead *ahead) {
  reader_open(in, TAG_LIVE_COMMANDS);
  c->model = model;
  c->ahead = ahead;
  c->signals = model->map.signals;
  c->size = model->size;
  c->commands = model->commands;
  c->width = c->size + 1;
  c->inverts = reader_whole(in, 0, 1);
  c->control_weight = reader_number(in);
  in->failed |= c->control_weight > 0 && c->size > MAX_SCHEDULED_STATE;
  c->scheduled = c->control_weight > 0 && !in->failed;
  c->scale = reader_table(in, 1, c->signals);
  c->strength = reader_table(in, 1, c->commands);
  c->planned = reader_scratch(in, c->size);
  c->feed_forward = reader_scratch(in, c->commands);
  c->disturbance = reader_scratch(in, c->commands);
  c->predicted = reader_scratch(in, c->width);
  c->b = reader_scratch(in, c->size * c->commands);
  c->drift = reader_scratch(in, c->signals);
  c->system = reader_scratch(in, c->commands * c->commands);
  c->solved = reader_scratch(in, c->commands * c->width);
  if (c->scheduled) {
    c->gains = reader_scratch(in, c->commands * c->size);
    c->a = reader_scratch(in, cost_numbers(c));
    c->product = reader_scratch(in, c->size * (c->width + c->commands));
  }
  c->at = reader_claim(in, 1 + cost_numbers(c) + block_numbers(c));
}

int livecommands_valid(const LiveCommands *c, const double *state) {
  return whole_within(state[c->at], 0, 2 * GAIN_BLOCK - 1);
}

void livecommands_start(const LiveCommands *c, double *state) {
  clear_numbers(state + c->at, 1 + cost_numbers(c) + block_numbers(c));
}

static void effect_times(const LiveCommands *c, const double *right, int columns, double *to) {
  for (int j = 0; j < c->commands; j++) {
    for (int column = 0; column < columns; column++) {
      double sum = 0;
      for (int s = 0; s < c->signals; s++)
        sum += c->b[s * c->commands + j] * right[s * columns + column];
      to[j * columns + column] = sum;
    }
  }
}

static void solve_commands(const LiveCommands *c, double weight, int columns) {
  int m = c->commands;
  double *system = c->system, *solved = c->solved;
  for (int j = 0; j < m; j++) system[j * m + j] += weight * c->strength[j];
  for (int pivot = 0; pivot < m; pivot++) {
    for (int j = 0; j < m; j++) {
      double factor = j == pivot ? 0 : system[j * m + pivot] / system[pivot * m + pivot];
      for (int k = pivot + 1; k < m; k++) system[j * m + k] -= factor * system[pivot * m + k];
      for (int k = 0; k < columns; k++)
        solved[j * columns + k] -= factor * solved[pivot * columns + k];
    }
  }
  for (int i = 0; i < m * columns; i++) solved[i] /= system[i / columns * (m + 1)];
}

static void cancel_drift(const LiveCommands *c, const double *state, int offset) {
  PlantModel *model = c->model;
  int n = c->signals, m = c->commands;
  const double *next = lookahead_row(c->ahead, state, offset + 1);
  plant_nominal(model, next[n], c->feed_forward);
  if (!c->inverts) return;
  lookahead_history(c->ahead, state, offset, c->predicted);
  plant_advance(model, c->predicted, c->feed_forward);
  map_jacobian(&model->map, model->jacobian);
  for (int s = 0; s < n; s++) {
    c->drift[s] = (c->predicted[s] - next[s]) / c->scale[s];
    for (int j = 0; j < m; j++) c->b[s * m + j] = plant_by_command(model, s, j) / c->scale[s];
  }
  for (int j = 0; j < m; j++) {
    c->solved[2 * j] = c->solved[2 * j + 1] = 0;
    for (int s = 0; s < n; s++) {
      double by_parameter = model->jacobian[s * model->map.variables + model->taps * n];
      c->solved[2 * j] += c->b[s * m + j] * c->drift[s];
      c->solved[2 * j + 1] += c->b[s * m + j] * (by_parameter / c->scale[s]);
    }
  }
  effect_times(c, c->b, m, c->system);
  solve_commands(c, LEAST_SQUARES_DAMPING, 2);
  for (int j = 0; j < m; j++) {
    c->feed_forward[j] -= c->solved[2 * j];
    c->disturbance[j] = -c->solved[2 * j + 1];
    for (int s = 0; s < n; s++) c->drift[s] -= c->b[s * m + j] * c->solved[2 * j];
  }
}

static void cost_times(const LiveCommands *c, const double *cost, const double *right,
                       int columns) {
  for (int i = 0; i < c->size; i++) {
    for (int column = 0; column < columns; column++) {
      double sum = 0;
      for (int k = 0; k < c->size; k++) sum += cost[i * c->width + k] * right[k * columns + column];
      c->product[i * columns + column] = sum;
    }
  }
}

static void cost_slope(const LiveCommands *c, const double *cost) {
  cost_times(c, cost, c->a, c->width);
  for (int i = 0; i < c->size; i++)
    c->product[i * c->width + c->size] += cost[i * c->width + c->size];
}

static void close_the_loop(const LiveCommands *c, double *cost) {
  int w = c->width, m = c->commands;
  for (int i = 0; i < c->signals * w; i++) {
    for (int j = 0; j < m; j++) c->a[i] -= c->b[i / w * m + j] * c->solved[j * w + i % w];
  }
  cost_slope(c, cost);
  for (int i = 0; i < c->size; i++) {
    for (int column = 0; column < w; column++) {
      double sum = 0;
      for (int k = 0; k < c->size; k++) sum += c->a[k * w + i] * c->product[k * w + column];
      for (int j = 0; j < m; j++) {
        sum +=
            c->solved[j * w + i] * (c->control_weight * c->strength[j]) * c->solved[j * w + column];
      }
      cost[i * w + column] = sum;
    }
  }
}

static void sweep_row(const LiveCommands *c, double *state, int first, int index) {
  const PlantModel *model = c->model;
  int n = c->signals, w = c->width, m = c->commands, tick = (int)state[c->at];
  double *cost = state + c->at + 1, *blocks = cost + cost_numbers(c);
  if (index == (SWEPT_BLOCKS + 1) * GAIN_BLOCK - 1) clear_numbers(cost, cost_numbers(c));
  for (int s = 0; s < n; s++) cost[s * w + s] += 1;
  cancel_drift(c, state, first + index);
  clear_numbers(c->a, cost_numbers(c));
  for (int s = 0; s < n; s++) {
    for (int v = 0; v < model->taps * n; v++) {
      c->a[s * w + v / n * model->spacing * n + v % n] =
          model->jacobian[s * model->map.variables + v] * c->scale[v % n] / c->scale[s];
    }
    c->a[s * w + c->size] = c->drift[s];
  }
  for (int i = n; i < c->size; i++) c->a[i * w + i - n] = 1;
  cost_times(c, cost, c->b, m);
  effect_times(c, c->product, m, c->system);
  cost_slope(c, cost);
  effect_times(c, c->product, w, c->solved);
  solve_commands(c, c->control_weight, w);
  if (index < 2 * GAIN_BLOCK) {
    copy_numbers(blocks + (tick - tick % GAIN_BLOCK + index) % (2 * GAIN_BLOCK) * m * w, c->solved,
                 m * w);
  }
  close_the_loop(c, cost);
}

LawRow livecommands_at(const LiveCommands *c, double *state, int offset) {
  int tick = (int)state[c->at], within = tick % GAIN_BLOCK;
  for (int i = 0; c->scheduled && i < SWEPT_BLOCKS; i++) {
    sweep_row(c, state, offset - within,
              (SWEPT_BLOCKS + 1) * GAIN_BLOCK - 1 - SWEPT_BLOCKS * within - i);
  }
  cancel_drift(c, state, offset);
  lookahead_history(c->ahead, state, offset, c->planned);
  for (int j = 0; c->scheduled && j < c->commands; j++) {
    const double *kept = state + c->at + 1 + cost_numbers(c) + (tick * c->commands + j) * c->width;
    for (int i = 0; i < c->size; i++)
      c->gains[j * c->size + i] = kept[i] / c->scale[i % c->signals];
    c->feed_forward[j] -= kept[c->size];
  }
  state[c->at] = (tick + 1) % (2 * GAIN_BLOCK);
  return (LawRow){c->planned, c->feed_forward, c->disturbance, c->gains};
}
