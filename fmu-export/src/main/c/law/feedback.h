/* Feed-forward, proportional and LQR commands along a reference. Mirrors LinearFeedback. */
#ifndef NGRC_LAW_FEEDBACK_H
#define NGRC_LAW_FEEDBACK_H

#include "../reference/trajectory.h"

typedef struct {
  const double *feed_forward, *disturbance_feed_forward;
  const double *gains; /* NULL if unused */
} TrackCommands;

/* The law at one row of a reference. */
typedef struct {
  const double *planned, *feed_forward, *disturbance;
  const double *gains; /* NULL if unused */
} LawRow;

typedef struct {
  int commands, size, proportional, fade;
  TrackCommands *track;
  double *planned; /* scratch */
  size_t at; /* how many samples have been followed, up to `fade`; and the plant's first lead */
} Feedback;

void feedback_read(Reader *in, Feedback *law, const Trajectory *t, int commands, int size);
int feedback_valid(const Feedback *law, const double *state);
void feedback_start(const Feedback *law, double *state, double lead);

int feedback_is_full(const Feedback *law, const double *state);

void feedback_grow(const Feedback *law, double *state);
LawRow feedback_at(const Feedback *law, const double *state, const Track *track, int row);
/* Fills `wanted`; 0 if a command is not finite. */
int feedback_demand(const Feedback *law, const double *state, LawRow row, const double *estimate,
                    double gain, double *wanted);

#endif
