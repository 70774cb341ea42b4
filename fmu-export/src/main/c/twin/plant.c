#include "plant.h"

#include <string.h>

enum { MAX_HISTORY = 1 << 20 };

void plant_read_section(Reader *in, int tag, PlantModel *m) {
  reader_open(in, tag);
  int signals = reader_whole(in, 1, 256);
  m->commands = reader_whole(in, 1, 256);
  m->taps = reader_whole(in, 1, 64);
  m->spacing = reader_whole(in, 1, 10000);
  m->inputs = reader_whole(in, 1, 256);
  m->size = signals * ((m->taps - 1) * m->spacing + 1);
  in->failed |= m->size > MAX_HISTORY;
  map_read(in, &m->map, signals, m->taps * signals + m->inputs);
  m->driver = reader_wholes(in, m->inputs, -1, m->commands - 1);
  m->resting = reader_table(in, 1, m->inputs);
  m->neutral = reader_table(in, 1, m->commands);
  m->usual = reader_table(in, signals, 2);
  m->terms = reader_whole(in, 0, (signals + 1) * (signals + 2) / 2);
  m->effect = reader_table(in, signals * m->commands, m->terms);
  m->term = reader_scratch(in, m->terms);
  m->jacobian = reader_scratch(in, signals * m->map.variables);
}

void plant_read(Reader *in, PlantModel *m) { plant_read_section(in, TAG_PLANT_MODEL, m); }

static void evaluate_terms(PlantModel *m) {
  int at = 0;
  if (at < m->terms) m->term[at++] = 1;
  for (int i = 0; i < m->map.signals && at < m->terms; i++) {
    m->term[at++] = (m->map.variable[i] - m->usual[2 * i]) / m->usual[2 * i + 1];
  }
  for (int i = 1; at < m->terms; i++) {
    for (int j = 1; j <= i && at < m->terms; j++) m->term[at++] = m->term[i] * m->term[j];
  }
}

static double direct_effect(const PlantModel *m, int signal, int actuator) {
  const double *weight = m->effect + (size_t)(signal * m->commands + actuator) * (size_t)m->terms;
  double sum = 0;
  for (int i = 0; i < m->terms; i++) sum += weight[i] * m->term[i];
  return sum;
}

void plant_nominal(const PlantModel *m, double parameter, double *command) {
  for (int j = 0; j < m->commands; j++) command[j] = j == m->driver[0] ? parameter : m->neutral[j];
}

double plant_by_command(const PlantModel *m, int signal, int actuator) {
  const double *by_input = m->jacobian + signal * m->map.variables + m->taps * m->map.signals;
  double derivative = direct_effect(m, signal, actuator);
  for (int i = 0; i < m->inputs; i++) {
    if (m->driver[i] == actuator) derivative += by_input[i];
  }
  return derivative;
}

void plant_age(const PlantModel *m, double *estimate) {
  int n = m->map.signals;
  memmove(estimate + n, estimate, (size_t)(m->size - n) * sizeof(double));
}

void plant_advance(PlantModel *m, double *estimate, const double *command) {
  int n = m->map.signals;
  double *variable = m->map.variable;
  for (int tap = 0; tap < m->taps; tap++) {
    for (int s = 0; s < n; s++) variable[tap * n + s] = estimate[tap * m->spacing * n + s];
  }
  for (int i = 0; i < m->inputs; i++) {
    variable[m->taps * n + i] = m->driver[i] < 0 ? m->resting[i] : command[m->driver[i]];
  }
  variable[m->taps * n] += estimate[m->size];
  plant_age(m, estimate);
  evaluate_terms(m);
  map_apply(&m->map, estimate);
  for (int s = 0; s < n; s++) {
    for (int j = 0; j < m->commands; j++) {
      estimate[s] += direct_effect(m, s, j) * (command[j] - m->neutral[j]);
    }
  }
}
