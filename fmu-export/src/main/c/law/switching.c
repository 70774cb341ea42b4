#include "switching.h"

#include <math.h>

static const double BEYOND_LIMITS = 1e9;

void switching_read(Reader *in, Switching *s, int commands) {
  reader_open(in, TAG_SWITCHING);
  s->stage = reader_allocate(in, commands, sizeof *s->stage);
  for (int j = 0; !in->failed && j < commands; j++) {
    s->stage[j].dwell = reader_whole(in, 1, 1 << 20);
    s->stage[j].count = reader_whole(in, 0, 64);
    s->stage[j].levels = reader_table(in, 1, s->stage[j].count);
  }
  s->bound = reader_claim(in, commands);
}

double switching_wanted(const Switching *s, int j, const double *commands, int steps, int width) {
  int count = s->stage[j].dwell < steps ? s->stage[j].dwell : steps;
  double sum = commands[j];
  for (int step = 1; step < count; step++) sum += commands[step * width + j];
  return sum / count;
}

void switching_settle(const Switching *s, double *state, double *command, const double *last,
                      const Limits *limits) {
  double *bound = state + s->bound;
  for (int j = 0; j < limits->commands; j++) {
    if (s->stage[j].count == 0) continue;
    double best = last[j], least = HUGE_VAL;
    for (int i = 0; i < s->stage[j].count; i++) {
      double level = s->stage[j].levels[i];
      double outside = fabs(level - clamp(level, limits->limit[j].min, limits->limit[j].max));
      double distance = fabs(level - command[j]) + BEYOND_LIMITS * outside;
      best = bound[j] == 0 && distance < least ? level : best;
      least = least_of(distance, least);
    }
    command[j] = best;
    bound[j] = best != last[j] ? s->stage[j].dwell - 1 : bound[j] > 0 ? bound[j] - 1 : 0;
  }
}
