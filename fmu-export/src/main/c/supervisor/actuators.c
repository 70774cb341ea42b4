#include "actuators.h"

void limits_read(Reader *in, Limits *limits, int commands) {
  reader_open(in, TAG_LIMITS);
  limits->commands = commands;
  limits->limit = reader_allocate(in, commands, sizeof *limits->limit);
  for (int j = 0; !in->failed && j < commands; j++) {
    const double *v = reader_table(in, 1, 5);
    if (v) limits->limit[j] = (Limit){v[0], v[1], v[2], v[3], v[4]};
  }
}

void limits_neutral(const Limits *limits, double *command) {
  for (int j = 0; j < limits->commands; j++) command[j] = limits->limit[j].neutral;
}

int limits_narrow(const Limits *limits, const double *lower, const double *upper, Limits *narrowed) {
  int sound = 1;
  for (int j = 0; j < limits->commands; j++) {
    Limit limit = narrowed->limit[j] = limits->limit[j];
    if (lower[j] <= upper[j]) {
      narrowed->limit[j].min = clamp(lower[j], limit.min, limit.max);
      narrowed->limit[j].max = clamp(upper[j], limit.min, limit.max);
    } else {
      sound = 0;
    }
  }
  return sound;
}

static double command_after(const Limit *limit, double previous, double wanted) {
  return clamp(wanted, limit_lowest(limit, previous), limit_highest(limit, previous));
}

void limits_issue(const Limits *limits, double *command, const double *wanted) {
  for (int j = 0; j < limits->commands; j++) {
    command[j] = command_after(&limits->limit[j], command[j], wanted[j]);
  }
}

void limits_rest(const Limits *limits, double *command, int faulty) {
  for (int j = 0; j < limits->commands; j++) {
    const Limit *limit = &limits->limit[j];
    command[j] = command_after(limit, command[j], faulty ? limit->safe : limit->neutral);
  }
}
