#include "livetables.h"

#include <math.h>

#include "../supervisor/faults.h"

enum { MAX_LIVE_ROWS = 1 << 22, MAX_LIVE_NUMBERS = 1 << 24 };

static void read_requests(Reader *in, LiveTables *t) {
  t->home = reader_number(in);
  t->min = reader_number(in);
  t->step = reader_number(in);
  t->parts = reader_whole(in, 1, 1 << 16);
  t->part = reader_allocate(in, t->parts, sizeof *t->part);
  for (int i = 0; !in->failed && i < t->parts; i++) {
    t->part[i].end = reader_number(in);
    t->part[i].refusal = reader_whole(in, NO_FAULT, FAULTS - 1);
    t->part[i].regular = reader_whole(in, 0, 1);
  }
}

static void read_pace(Reader *in, LiveTables *t) {
  t->budget = reader_whole(in, 1, 1 << 30);
  t->step_cost = reader_whole(in, 1 + t->budget / (1 << 16), t->budget);
  t->lookahead = reader_whole(in, 1, MAX_LIVE_NUMBERS / (t->signals + 1));
  t->entry = reader_whole(in, 0, MAX_LIVE_ROWS);
  t->notice = reader_whole(in, 0, t->lookahead);
  t->reserve = reader_whole(in, t->notice, t->lookahead);
}

static void read_moves(Reader *in, LiveTables *t) {
  t->horizon = reader_whole(in, 1, t->lookahead);
  t->orbit = reader_whole(in, 3, MAX_LIVE_NUMBERS / t->signals);
  t->candidates = reader_whole(in, 1, MAX_LIVE_ROWS);
  t->patience = reader_whole(in, 1, MAX_LIVE_ROWS);
  t->stride = reader_whole(in, 1, t->lookahead);
  t->deadline = reader_whole(in, 1, t->horizon);
  t->ramp = reader_whole(in, 0, LONGEST_RAMP);
  t->slew = reader_number(in);
  t->fade = reader_whole(in, 1, t->orbit);
  t->tolerance = reader_number(in);
  t->widest_gap = reader_number(in);
}

void livetables_read(Reader *in, LiveTables *t, const PlantModel *model) {
  plant_read_section(in, TAG_LIVE_TWIN, &t->twin);
  t->signals = t->twin.map.signals;
  t->depth = t->twin.size / t->signals;
  in->failed |=
      t->twin.commands != 1 || t->signals != model->map.signals || t->twin.size != model->size;
  reader_open(in, TAG_LIVE_REFERENCE);
  read_requests(in, t);
  read_pace(in, t);
  read_moves(in, t);
  t->signal = reader_allocate(in, t->signals, sizeof *t->signal);
  for (int s = 0; !in->failed && s < t->signals; s++) {
    const double *row = reader_table(in, 1, 5);
    if (row) t->signal[s] = (LiveSignal){row[0], row[1], row[2], row[3], row[4]};
  }
}

RangePart livetables_part(const LiveTables *t, double request) {
  for (int i = 0; request >= t->min && i < t->parts; i++) {
    if (request <= t->part[i].end) return t->part[i];
  }
  return (RangePart){0, SET_POINT_OUT_OF_RANGE, 0};
}

int livetables_refusal(const LiveTables *t, double request) {
  if (!isfinite(request)) return BAD_SET_POINT;
  return request == t->home ? NO_FAULT : livetables_part(t, request).refusal;
}
