#include "driven.h"

void driven_read(Reader *in, DrivenModel *m) {
  reader_open(in, TAG_DRIVEN_MODEL);
  m->commands = reader_whole(in, 1, 64);
  m->signals = reader_whole(in, 1, 64);
  m->inputs = reader_whole(in, m->commands, 64);
  m->history = m->signals * reader_whole(in, 1, 256 / m->signals);
  m->size = m->history + m->inputs * reader_whole(in, 1, 256 / m->inputs);
  m->width = m->size + m->inputs;
  map_read(in, &m->map, m->signals, m->width);
  m->low = reader_table(in, 1, m->width);
  m->high = reader_table(in, 1, m->width);
  m->slopes = reader_table(in, m->signals, m->width);
  m->excess = reader_scratch(in, m->width);
  m->by_variable = reader_scratch(in, m->signals * m->width);
}

void driven_advance(DrivenModel *m, const double *point, double *next) {
  int outside = 0;
  for (int v = 0; v < m->width; v++) {
    double value = v >= m->signals && v < m->history ? point[v - m->signals] - point[v] : point[v];
    m->map.variable[v] = clamp(value, m->low[v], m->high[v]);
    m->excess[v] = value - m->map.variable[v];
    outside |= m->excess[v] != 0;
  }
  map_apply(&m->map, next);
  for (int s = 0; outside && s < m->signals; s++) {
    for (int v = 0; v < m->width; v++) next[s] += m->slopes[s * m->width + v] * m->excess[v];
  }
  for (int i = m->signals; i < m->size; i++) next[i] = point[driven_source(m, i)];
}

void driven_linearise(DrivenModel *m, double *jacobian) {
  map_jacobian(&m->map, m->by_variable);
  for (int s = 0; s < m->signals; s++) {
    double *row = m->by_variable + s * m->width;
    for (int v = 0; v < m->width; v++) {
      if (m->excess[v] != 0) row[v] = m->slopes[s * m->width + v];
    }
    for (int v = 0; v < m->width; v++) {
      double own = v >= m->signals && v < m->history ? -row[v] : row[v];
      jacobian[s * m->width + v] = v + m->signals < m->history ? own + row[v + m->signals] : own;
    }
  }
}
