/* The kinds of term that a step's cost may have. Mirrors CostTerm. */
#ifndef NGRC_LAW_TERMS_H
#define NGRC_LAW_TERMS_H

#include "terms/band.h"
#include "terms/change.h"
#include "terms/damping.h"
#include "terms/error.h"
#include "terms/excess.h"
#include "terms/move.h"
#include "terms/price.h"
#include "terms/storage.h"

/* Each kind's code, the size of the model that counts its weights, and its three functions. This is
   a macro because calls through pointers would hide a small twin's sizes from the compiler. */
#define TERM_KINDS(KIND) \
  KIND(1, signals, error_cost, error_by_signals, adds_nothing) \
  KIND(2, signals, change_cost, adds_nothing, change_by_point) \
  KIND(3, signals, excess_cost, excess_by_signals, adds_nothing) \
  KIND(4, commands, move_cost, adds_nothing, move_by_point) \
  KIND(5, width, price_cost, price_by_signals, price_by_point) \
  KIND(6, signals, band_cost, band_by_signals, adds_nothing) \
  KIND(7, commands, adds_nothing, adds_nothing, damping_by_point) \
  KIND(8, size, storage_cost, adds_nothing, storage_by_point)

typedef struct {
  int code;
  const double *weights;
} Term;

typedef enum { TERM_COST, TERM_BY_SIGNALS, TERM_BY_POINT } TermPart;

static inline void adds_nothing(const double *weights, const Stage *t) {
  (void)weights;
  (void)t;
}

#define READ_TERM(number, count, cost, by_signals, by_point) \
  if (term.code == number) term.weights = reader_table(in, 1, m->count);

static inline Term term_read(Reader *in, const DrivenModel *m) {
  Term term = {reader_whole(in, 1, 255), NULL};
  TERM_KINDS(READ_TERM)
  in->failed |= !term.weights;
  return term;
}

#define ADD_TERM(number, count, cost, by_signals, by_point) \
  if (terms[i].code == number && part == TERM_COST) cost(terms[i].weights, stage); \
  if (terms[i].code == number && part == TERM_BY_SIGNALS) by_signals(terms[i].weights, stage); \
  if (terms[i].code == number && part == TERM_BY_POINT) by_point(terms[i].weights, stage);

static inline void terms_add(const Term *terms, int count, TermPart part, const Stage *stage) {
  for (int i = 0; i < count; i++) {
    TERM_KINDS(ADD_TERM)
  }
}

#endif
