/* What a live reference needs. Mirrors LiveTables, which says what each number is. */
#ifndef NGRC_REFERENCE_LIVETABLES_H
#define NGRC_REFERENCE_LIVETABLES_H

#include "../twin/plant.h"

typedef struct {
  double end;
  int refusal, regular;
} RangePart;

typedef struct {
  double unit, low, high, min, max;
} LiveSignal;

typedef struct {
  PlantModel twin;
  int signals, depth, parts;
  double home, min, step;
  RangePart *part;
  int budget, step_cost, lookahead, entry, notice, reserve;
  int horizon, orbit, candidates, patience, stride, deadline, ramp, fade;
  double slew, tolerance, widest_gap;
  LiveSignal *signal;
} LiveTables;

enum { LONGEST_RAMP = 200000 };

/* `model` is the twin with its actuators, whose state this twin's must match. */
void livetables_read(Reader *in, LiveTables *t, const PlantModel *model);
RangePart livetables_part(const LiveTables *t, double request);
int livetables_refusal(const LiveTables *t, double request);

#endif
