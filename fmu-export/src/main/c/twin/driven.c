#include "driven.h"

void driven_read(Reader *in, DrivenModel *m) {
  reader_open(in, TAG_DRIVEN_MODEL);
  m->commands = reader_whole(in, 1, 64);
  m->signals = reader_whole(in, 1, 64);
  m->inputs = reader_whole(in, m->commands, 64);
  m->history = m->signals * reader_whole(in, 1, 256 / m->signals);
  m->size = m->history + m->inputs * reader_whole(in, 1, 256 / m->inputs);
  m->width = m->size + m->inputs;
  m->bounded_count = reader_whole(in, 0, 4096);
  m->bounded = reader_allocate(in, m->bounded_count, sizeof *m->bounded);
  for (int b = 0; !in->failed && b < m->bounded_count; b++) {
    m->bounded[b].is_sine = reader_whole(in, 0, 1);
    m->bounded[b].variable = reader_whole(in, 0, m->width - 1);
    m->bounded[b].centre = reader_number(in);
    m->bounded[b].rate = reader_number(in);
  }
  map_read(in, &m->map, m->signals, m->width + m->bounded_count);
  m->low = reader_table(in, 1, m->width);
  m->high = reader_table(in, 1, m->width);
  m->slopes = reader_table(in, m->signals, m->width);
  m->floors = reader_table(in, 1, m->signals);
  m->ceilings = reader_table(in, 1, m->signals);
  m->argument = reader_scratch(in, m->width);
  m->excess = reader_scratch(in, m->width);
  m->by_factor = reader_scratch(in, m->signals * m->map.variables);
  m->saturated = reader_scratch(in, m->signals);
}

BEGIN_INLINED

void driven_advance(DrivenModel *m, const double *point, double *next) {
  int outside = 0;
  for (int v = 0; v < m->width; v++) {
    double value = v >= m->signals && v < m->history ? point[v - m->signals] - point[v] : point[v];
    m->argument[v] = value;
    m->map.variable[v] = clamp(value, m->low[v], m->high[v]);
    m->excess[v] = value - m->map.variable[v];
    outside |= m->excess[v] != 0;
  }
  for (int b = 0; b < m->bounded_count; b++) {
    const BoundedFeature *feature = m->bounded + b;
    m->map.variable[m->width + b] = bounded_value(feature, m->argument[feature->variable]);
  }
  map_apply(&m->map, next);
  for (int s = 0; s < m->signals; s++) {
    for (int v = 0; outside && v < m->width; v++) {
      next[s] += m->slopes[s * m->width + v] * m->excess[v];
    }
    m->saturated[s] = next[s] < m->floors[s] || next[s] > m->ceilings[s];
    next[s] = clamp(next[s], m->floors[s], m->ceilings[s]);
  }
  for (int i = m->signals; i < m->size; i++) next[i] = point[driven_source(m, i)];
}

END_INLINED

void driven_linearise(DrivenModel *m, double *jacobian) {
  map_jacobian(&m->map, m->by_factor);
  for (int s = 0; s < m->signals; s++) {
    double *row = m->by_factor + s * m->map.variables;
    for (int v = 0; v < m->width; v++) {
      if (m->excess[v] != 0) row[v] = m->slopes[s * m->width + v];
      if (m->saturated[s] != 0) row[v] = 0;
    }
    for (int b = 0; m->saturated[s] == 0 && b < m->bounded_count; b++) {
      int v = m->bounded[b].variable;
      row[v] += row[m->width + b] * bounded_slope(m->bounded + b, m->argument[v]);
    }
    for (int v = 0; v < m->width; v++) {
      double own = v >= m->signals && v < m->history ? -row[v] : row[v];
      jacobian[s * m->width + v] = v + m->signals < m->history ? own + row[v + m->signals] : own;
    }
  }
}
