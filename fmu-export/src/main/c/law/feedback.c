#include "feedback.h"

#include <math.h>

void feedback_read(Reader *in, Feedback *law, const Trajectory *t, int commands, int size) {
  reader_open(in, TAG_LINEAR_FEEDBACK);
  law->commands = commands;
  law->size = size;
  law->proportional = reader_whole(in, 0, commands == t->signals);
  law->fade = reader_whole(in, 1, 1 << 20);
  law->track = reader_allocate(in, t->tracks, sizeof *law->track);
  for (int i = 0; !in->failed && i < t->tracks; i++) {
    int rows = t->track[i].rows, has_gains = reader_whole(in, 0, 1);
    law->track[i].feed_forward = reader_table(in, rows, commands);
    law->track[i].disturbance_feed_forward = reader_table(in, rows, commands);
    law->track[i].gains = has_gains ? reader_table(in, rows, commands * size) : NULL;
  }
  law->planned = reader_scratch(in, size);
  law->at = reader_claim(in, 2);
}

int feedback_valid(const Feedback *law, const double *state) {
  return whole_within(state[law->at], 0, law->fade);
}

void feedback_start(const Feedback *law, double *state, double lead) {
  state[law->at] = 0;
  state[law->at + 1] = lead;
}

static double planned_value(const Track *track, int row, double ahead, int signal) {
  return ahead == 0 ? track_row(track, row)[signal] : track_between(track, row, ahead, signal);
}

int feedback_is_full(const Feedback *law, const double *state) {
  return state[law->at] == law->fade;
}

void feedback_grow(const Feedback *law, double *state) {
  if (state[law->at] < law->fade) state[law->at]++;
}

LawRow feedback_at(const Feedback *law, const double *state, const Track *track, int row) {
  const TrackCommands *tables = &law->track[track->number];
  size_t cell = (size_t)row * (size_t)law->commands;
  double ahead = state[law->at + 1] * (1 - state[law->at] / law->fade);
  for (int i = 0; i < (tables->gains ? law->size : track->signals); i++) {
    law->planned[i] = planned_value(track, row - i / track->signals, ahead, i % track->signals);
  }
  return (LawRow){law->planned, tables->feed_forward + cell,
                  tables->disturbance_feed_forward + cell,
                  tables->gains ? tables->gains + cell * (size_t)law->size : NULL};
}

int feedback_demand(const Feedback *law, const double *state, LawRow row, const double *estimate,
                    double gain, double *wanted) {
  for (int actuator = 0; actuator < law->commands; actuator++) {
    double sum = row.disturbance[actuator] * estimate[law->size];
    if (law->proportional) sum += gain * (row.planned[actuator] - estimate[actuator]);
    for (int i = 0; row.gains && i < law->size; i++) {
      sum += row.gains[actuator * law->size + i] * (row.planned[i] - estimate[i]);
    }
    wanted[actuator] = row.feed_forward[actuator] + state[law->at] / law->fade * sum;
    if (!isfinite(wanted[actuator])) return 0;
  }
  return 1;
}
