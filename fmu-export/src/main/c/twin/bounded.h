/* Functions of one variable that stay within 1 of zero. Mirrors BoundedFeature. */
#ifndef NGRC_TWIN_BOUNDED_H
#define NGRC_TWIN_BOUNDED_H

typedef struct {
  int is_sine, variable;
  double centre, rate;
} BoundedFeature;

double bounded_value(const BoundedFeature *feature, double x);
double bounded_slope(const BoundedFeature *feature, double x);

#endif
