#include "kalman.h"

#include <string.h>

void kalman_correct(int size, double *estimate, double *covariance, int index, double measured,
                    double variance, double *column) {
  memcpy(column, covariance + index * size, (size_t)size * sizeof(double));
  double total = column[index] + variance;
  double innovation = measured - estimate[index];
  for (int i = 0; i < size; i++) {
    double gain = column[i] / total;
    estimate[i] += gain * innovation;
    for (int j = 0; j < size; j++) covariance[i * size + j] -= gain * column[j];
  }
}

void kalman_symmetrise(int size, double *covariance) {
  for (int i = 0; i < size; i++) {
    for (int j = 0; j < i; j++) covariance[j * size + i] = covariance[i * size + j];
  }
}
