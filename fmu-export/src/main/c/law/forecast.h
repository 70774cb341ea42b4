/* Tells the law the future of set points, disturbances, edges and prices. Mirrors Forecast. */
#ifndef NGRC_LAW_FORECAST_H
#define NGRC_LAW_FORECAST_H

#include "horizon.h"
#include "../supervisor/faults.h"

enum { CHANNEL_SET_POINT, CHANNEL_DISTURBANCE, CHANNEL_LOWER, CHANNEL_UPPER, CHANNEL_PRICE };

typedef struct {
  int kind, index;
  double low, high, usual, margin;
} Channel;

typedef struct {
  int stride, count, channels, moving;
  Channel *channel;
  double *knots; /* scratch */
  size_t memory; /* its place in the state */
} Forecast;

void forecast_read(Reader *in, Forecast *forecast, const DrivenModel *model, int set_points);

/* How many inputs it takes: the edges and the prices, and then each channel's future. */
int forecast_inputs(const Forecast *forecast);

/* While the law does not run. */
void forecast_forget(const Forecast *forecast, double *state);

/* Writes the future into the horizon's tables, which hold the present. The plan starts `late`
   samples from now. Returns the fault of an edge or a price. */
int forecast_fill(const Forecast *forecast, double *state, const double *set_points,
                  const double *inputs, int late, const double *point, const double *references,
                  Horizon *h);

#endif
