/* The step that both Kalman filters share. Mirrors Kalman. */
#ifndef NGRC_ESTIMATOR_KALMAN_H
#define NGRC_ESTIMATOR_KALMAN_H

/* Takes in a measurement of element `index`. `column` is scratch for `size` numbers. */
void kalman_correct(int size, double *estimate, double *covariance, int index, double measured,
                    double variance, double *column);

/* Copies the lower triangle to the upper, so that rounding cannot pull them apart. */
void kalman_symmetrise(int size, double *covariance);

#endif
