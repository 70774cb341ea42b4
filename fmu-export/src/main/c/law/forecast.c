#include "forecast.h"

#include <math.h>

enum { RAMP_MEMORY = 3 };
static const double NOT_GIVEN = 1e30;

void forecast_read(Reader *in, Forecast *f, const DrivenModel *m, int set_points) {
  int measured = m->inputs - m->commands, first = set_points + measured;
  reader_open(in, TAG_FORECAST);
  f->stride = reader_whole(in, 1, 1 << 20);
  f->count = reader_whole(in, 0, 400);
  f->channels = reader_whole(in, first, 256);
  f->moving = f->channels - first;
  f->channel = reader_allocate(in, f->channels, sizeof *f->channel);
  for (int c = 0; !in->failed && c < f->channels; c++) {
    int least = c < set_points ? CHANNEL_SET_POINT : c < first ? CHANNEL_DISTURBANCE : CHANNEL_LOWER;
    int kind = reader_whole(in, least, c < first ? least : CHANNEL_PRICE);
    int indices = kind == CHANNEL_DISTURBANCE ? measured : m->signals;
    int index = reader_whole(in, 0, indices + (kind == CHANNEL_PRICE ? m->commands : 0) - 1);
    const double *v = reader_table(in, 1, 4);
    if (v) f->channel[c] = (Channel){kind, index, v[0], v[1], v[2], v[3]};
  }
  f->knots = reader_scratch(in, f->count + 1);
  f->memory = reader_claim(in, RAMP_MEMORY * f->channels);
}

int forecast_inputs(const Forecast *f) { return f->moving + f->channels * f->count; }

void forecast_forget(const Forecast *f, double *state) {
  for (int i = 0; i < RAMP_MEMORY * f->channels; i++) state[f->memory + (size_t)i] = NAN;
}

static int is_given(double value) { return fabs(value) < NOT_GIVEN; }

/* The least of a set point's last three changes if they all go one way, and else 0. */
static double ramp_slope(double *memory, double present) {
  double change = present - memory[0], before = memory[1], earlier = memory[2];
  memory[0] = present;
  memory[1] = change;
  memory[2] = before;
  if (change > 0 && before > 0 && earlier > 0) return least_of(change, least_of(before, earlier));
  return change < 0 && before < 0 && earlier < 0 ? most_of(change, most_of(before, earlier)) : 0;
}

static double forecast_at(const Forecast *f, int kind, int sample) {
  int knot = sample / f->stride < f->count ? sample / f->stride : f->count;
  int part = sample % f->stride;
  const double *k = f->knots + knot;
  if (part == 0 || knot == f->count || kind == CHANNEL_PRICE) return k[0];
  if (kind == CHANNEL_LOWER) return most_of(k[0], k[1]);
  return kind == CHANNEL_UPPER ? least_of(k[0], k[1]) : k[0] + (k[1] - k[0]) * part / f->stride;
}

static void fill_set_point(const Forecast *f, Channel c, double slope, int late, double now,
                           double reference, const Horizon *h) {
  if (!is_given(f->knots[0]) || (f->count == 0 && slope == 0)) return;
  double present = clamp(f->knots[0], c.low, c.high);
  for (int step = 0; step < h->steps; step++) {
    int sample = late + step + 1;
    double future = f->count > 0 ? forecast_at(f, c.kind, sample) : f->knots[0] + slope * sample;
    h->data.references[step * h->model->signals + c.index] =
        clamp(reference + (clamp(future, c.low, c.high) - present), now - c.margin, now + c.margin);
  }
}

static void fill_other(const Forecast *f, Channel c, int late, const Horizon *h) {
  const DrivenModel *m = h->model;
  int at_end = c.kind == CHANNEL_LOWER || c.kind == CHANNEL_UPPER;
  for (int step = 0; step < h->steps; step++) {
    int row = step * m->signals + c.index;
    double value = forecast_at(f, c.kind, late + step + at_end);
    if (c.kind == CHANNEL_DISTURBANCE) {
      h->data.disturbances[step * (m->inputs - m->commands) + c.index] = value;
    } else if (c.kind == CHANNEL_PRICE) {
      h->data.prices[row + step * m->commands] = value;
    } else if (c.kind == CHANNEL_LOWER) {
      h->data.lower[row] = most_of(c.low, value + c.margin);
    } else {
      h->data.upper[row] = least_of(c.high, value - c.margin);
    }
  }
}

/* The least of the mean prices over the horizon, each as a multiple of its usual value. */
static double price_level(const Forecast *f, const Horizon *h) {
  int columns = h->model->signals + h->model->commands;
  double least = HUGE_VAL;
  for (int c = 0; c < f->channels; c++) {
    Channel one = f->channel[c];
    if (one.kind != CHANNEL_PRICE) continue;
    double sum = 0;
    for (int step = 0; step < h->steps; step++) sum += h->data.prices[step * columns + one.index];
    least = least_of(least, one.usual == 0 ? 0 : most_of(0, sum / h->steps / one.usual));
  }
  return least < HUGE_VAL ? least : 1;
}

int forecast_fill(const Forecast *f, double *state, const double *set_points, const double *inputs,
                  int late, const double *point, const double *references, Horizon *h) {
  const double *measured = point + h->model->size + h->model->commands;
  int first = f->channels - f->moving, fault = NO_FAULT;
  for (int c = 0; c < f->channels; c++) {
    Channel one = f->channel[c];
    f->knots[0] = c >= first                      ? inputs[c - first]
                  : one.kind == CHANNEL_SET_POINT ? set_points[c]
                                                  : measured[one.index];
    if (c >= first && !is_given(f->knots[0])) {
      f->knots[0] = one.usual;
      fault = BAD_MEASUREMENT;
    }
    for (int k = 1; k <= f->count; k++) {
      double value = inputs[f->moving + c * f->count + k - 1];
      int possible = one.kind != CHANNEL_DISTURBANCE || (value >= one.low && value <= one.high);
      f->knots[k] = is_given(value) && possible ? value : f->knots[0];
    }
    if (one.kind == CHANNEL_SET_POINT) {
      double slope = ramp_slope(state + f->memory + RAMP_MEMORY * c, f->knots[0]);
      fill_set_point(f, one, slope, late, point[one.index], references[c], h);
    } else if (c >= first || f->count > 0) {
      fill_other(f, one, late, h);
    }
  }
  h->data.price_level = price_level(f, h);
  return fault;
}
