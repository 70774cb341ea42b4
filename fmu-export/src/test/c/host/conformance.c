/* What hosts may ask of the controller FMU, and what it does when they or its files are wrong. */
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

static void replay(Controller *controller, int from, int to) {
  for (int sample = from; sample < to; sample++) {
    CHECK(step(controller, sample) == fmi2OK && shows(controller, sample));
  }
}

static int said(const Controller *controller, const char *words) {
  return strstr(controller->message, words) != NULL;
}

static int said_number(const Controller *controller, double number) {
  char text[32];
  snprintf(text, sizeof text, " %.9g s", number);
  return said(controller, text);
}

static int commands_are_neutral(Controller *controller) {
  Controller fresh;
  double neutral[MAX_PORTS], now[MAX_PORTS];
  start(&fresh, fmi2CoSimulation);
  read_outputs(&fresh, neutral);
  read_outputs(controller, now);
  fmi.FreeInstance(fresh.component);
  return memcmp(now, neutral, (size_t)given.commands * sizeof(double)) == 0;
}

static fmi2Status set_integer(Controller *controller, fmi2ValueReference reference, int value) {
  return fmi.SetInteger(controller->component, &reference, 1, &value);
}

static fmi2Status set_real(Controller *controller, fmi2ValueReference reference, double value) {
  return fmi.SetReal(controller->component, &reference, 1, &value);
}

static void *runs_the_same_after_a_reset(void *unused) {
  Controller c;
  start(&c, fmi2CoSimulation);
  replay(&c, 0, given.samples);
  CHECK(phase(&c) == HOLDING);
  CHECK(fmi.Terminate(c.component) == fmi2OK && fmi.Terminate(c.component) == fmi2OK);
  CHECK(fmi.Reset(c.component) == fmi2OK && initialise(&c, 0) == fmi2OK && phase(&c) == IDLE);
  replay(&c, 0, given.samples);
  CHECK(c.messages == 0);
  fmi.FreeInstance(c.component);
  return unused;
}

static void instances_share_nothing(void) {
  pthread_t threads[8];
  for (int i = 0; i < 8; i++) {
    CHECK(pthread_create(&threads[i], NULL, runs_the_same_after_a_reset, NULL) == 0);
  }
  for (int i = 0; i < 8; i++) {
    pthread_join(threads[i], NULL);
  }
}

static void outputs_hold_between_samples(void) {
  static const double PARTS[] = {0.25, 0, 0.125, 0.625};
  Controller c;
  start(&c, fmi2CoSimulation);
  double time = 0;
  for (int sample = 0; sample < given.samples; sample++) {
    for (int part = 0; part < 4; part++) {
      CHECK(sample == 0 || shows(&c, sample - 1));
      CHECK(set_measurements(&c, part == 0 ? sample : 0) == fmi2OK);
      CHECK(fmi.DoStep(c.component, time, PARTS[part] * given.step, 1) == fmi2OK);
      time += PARTS[part] * given.step;
    }
  }
  fmi.FreeInstance(c.component);
}

static void a_step_longer_than_a_sample_is_refused(void) {
  Controller c;
  start(&c, fmi2CoSimulation);
  CHECK(fmi.DoStep(c.component, 0, 1.3 * given.step, 1) == fmi2Error);
  CHECK(said_number(&c, 1.3 * given.step) && said_number(&c, given.step));
  fmi.FreeInstance(c.component);
}

/* Measurements on a straight line are interpolated exactly, so any step gives the same samples. */
static void a_step_that_does_not_divide_gives_the_same_commands(double share) {
  Controller even, odd;
  double expected[MAX_PORTS], shown[MAX_PORTS], first[MAX_PORTS];
  start(&even, fmi2CoSimulation);
  start(&odd, fmi2CoSimulation);
  CHECK(set_measurements(&even, 0) == fmi2OK && set_measurements(&odd, 0) == fmi2OK);
  CHECK(fmi.GetReal(even.component, &(fmi2ValueReference){FIRST_MEASUREMENT}, 1, first) == fmi2OK);
  for (int sample = 0, point = 0; sample < 60; sample++) {
    CHECK(set_real(&even, FIRST_MEASUREMENT, first[0] + 1e-3 * sample) == fmi2OK);
    CHECK(fmi.DoStep(even.component, sample * given.step, given.step, 1) == fmi2OK);
    for (; point * share < sample + 1 - (sample > 0 ? share / 2 : 0); point++) {
      CHECK(set_real(&odd, FIRST_MEASUREMENT, first[0] + 1e-3 * point * share) == fmi2OK);
      CHECK(fmi.DoStep(odd.component, point * share * given.step, share * given.step, 1) == fmi2OK);
    }
    read_outputs(&even, expected);
    read_outputs(&odd, shown);
    for (int i = 0; i < given.commands + given.signals; i++) {
      CHECK(fabs(shown[i] - expected[i]) < 1e-7);
    }
  }
  fmi.FreeInstance(even.component);
  fmi.FreeInstance(odd.component);
}

static void a_step_past_the_stop_time_is_refused(void) {
  Controller c;
  CHECK(instantiate(&c, fmi2CoSimulation, given.resources));
  CHECK(fmi.SetupExperiment(c.component, 0, 0, 0, 1, 3 * given.step) == fmi2OK);
  CHECK(fmi.EnterInitializationMode(c.component) == fmi2OK);
  CHECK(fmi.ExitInitializationMode(c.component) == fmi2OK);
  replay(&c, 0, 3);
  CHECK(step(&c, 3) == fmi2Error && said(&c, "stop time"));
  fmi.FreeInstance(c.component);
}

/* The model description says that no output depends on an input. */
static void undelayed_commands_wait_for_the_next_iteration(void) {
  Controller c;
  fmi2EventInfo info;
  start(&c, fmi2ModelExchange);
  CHECK(set_integer(&c, OUTPUT_DELAY, 0) == fmi2OK && set_measurements(&c, 0) == fmi2OK);
  CHECK(fmi.NewDiscreteStates(c.component, &info) == fmi2OK);
  CHECK(info.newDiscreteStatesNeeded && phase(&c) == IDLE);
  CHECK(fmi.NewDiscreteStates(c.component, &info) == fmi2OK);
  CHECK(!info.newDiscreteStatesNeeded && phase(&c) != IDLE);
  fmi.FreeInstance(c.component);
}

/* Without a delay, the outputs of one interface are checked against those of the other. */
static void time_events_sample_as_steps_do(int delay) {
  Controller block, stepped;
  fmi2EventInfo info = {0, 0, 0, 0, 1, 7};
  CHECK(instantiate(&block, fmi2ModelExchange, given.resources));
  CHECK(instantiate(&stepped, fmi2CoSimulation, given.resources));
  CHECK(set_integer(&block, OUTPUT_DELAY, delay) == fmi2OK && initialise(&block, 7) == fmi2OK);
  CHECK(set_integer(&stepped, OUTPUT_DELAY, delay) == fmi2OK && initialise(&stepped, 0) == fmi2OK);
  for (int sample = 0; sample < given.samples; sample++) {
    double time = info.nextEventTime, ours[MAX_PORTS], theirs[MAX_PORTS];
    CHECK(info.nextEventTimeDefined && time == 7 + sample * given.step);
    CHECK(set_measurements(&block, sample) == fmi2OK && event(&block, time, &info) != fmi2Error);
    CHECK(event(&block, time, &info) == fmi2OK);
    CHECK(event(&block, time + given.step / 3, &info) == fmi2OK);
    if (delay) {
      CHECK(sample == 0 || shows(&block, sample - 1));
    } else {
      CHECK(step(&stepped, sample) != fmi2Error);
      read_outputs(&block, ours);
      read_outputs(&stepped, theirs);
      CHECK(memcmp(ours, theirs, (size_t)given.commands * sizeof(double)) == 0);
    }
  }
  CHECK(event(&block, info.nextEventTime + given.step / 2, &info) == fmi2Error);
  CHECK(said(&block, "missed the time event"));
  fmi.FreeInstance(block.component);
  fmi.FreeInstance(stepped.component);
}

static void iterate(Controller *controller, fmi2EventInfo *info) {
  do {
    CHECK(fmi.NewDiscreteStates(controller->component, info) == fmi2OK);
  } while (info->newDiscreteStatesNeeded);
}

typedef enum { SECOND_ITERATION, AFTER_THE_LAST_ITERATION, SECOND_EVENT, ECHO } Arrival;

/* An echo is a measurement that changes once more when the commands have appeared. */
static void inputs_may_come_in_any_iteration(int delay, Arrival arrival) {
  Controller early, late;
  fmi2EventInfo info = {0, 0, 0, 0, 1, 0};
  start(&early, fmi2ModelExchange);
  start(&late, fmi2ModelExchange);
  CHECK(set_integer(&early, OUTPUT_DELAY, delay) == fmi2OK);
  CHECK(set_integer(&late, OUTPUT_DELAY, delay) == fmi2OK);
  double measured = NAN;
  for (int sample = 0; sample < 60; sample++) {
    double time = info.nextEventTime, expected[MAX_PORTS], shown[MAX_PORTS], before = measured;
    CHECK(set_measurements(&early, sample) == fmi2OK && event(&early, time, &info) == fmi2OK);
    CHECK(fmi.GetReal(early.component, &(fmi2ValueReference){FIRST_MEASUREMENT}, 1, &measured) ==
          fmi2OK);
    CHECK(arrival != ECHO || set_measurements(&late, sample) == fmi2OK);
    CHECK(fmi.SetTime(late.component, time) == fmi2OK);
    CHECK(fmi.EnterEventMode(late.component) == fmi2OK);
    CHECK(fmi.NewDiscreteStates(late.component, &info) == fmi2OK);
    if (arrival != SECOND_ITERATION) iterate(&late, &info);
    if (arrival == SECOND_EVENT) {
      CHECK(fmi.EnterContinuousTimeMode(late.component) == fmi2OK);
      CHECK(fmi.EnterEventMode(late.component) == fmi2OK);
    }
    if (arrival != ECHO) {
      CHECK(set_measurements(&late, sample) == fmi2OK);
    } else if (sample > 0 && measured != before) {
      CHECK(set_real(&late, FIRST_MEASUREMENT, measured + 0.01) == fmi2OK);
    }
    if (arrival != AFTER_THE_LAST_ITERATION) iterate(&late, &info);
    CHECK(fmi.EnterContinuousTimeMode(late.component) == fmi2OK);
    read_outputs(&early, expected);
    read_outputs(&late, shown);
    CHECK(memcmp(expected, shown, (size_t)(given.commands + given.signals) * sizeof(double)) == 0);
  }
  fmi.FreeInstance(early.component);
  fmi.FreeInstance(late.component);
}

static void a_saved_state_goes_on_the_same(int sample) {
  Controller first, second;
  fmi2FMUstate state = NULL;
  start(&first, fmi2CoSimulation);
  replay(&first, 0, sample);
  Bytes bytes = serialise(&first);
  CHECK(fmi.GetFMUstate(first.component, &state) == fmi2OK);
  replay(&first, sample, given.samples);
  CHECK(fmi.SetFMUstate(first.component, state) == fmi2OK);
  replay(&first, sample, given.samples);
  fmi.FreeFMUstate(first.component, &state);
  fmi.FreeInstance(first.component);

  CHECK(instantiate(&second, fmi2CoSimulation, given.resources));
  char *text = (char *)bytes.data;
  CHECK(fmi.DeSerializeFMUstate(second.component, text, bytes.size - 1, &state) == fmi2Error);
  CHECK(said(&second, "damaged") && !state);
  CHECK(fmi.DeSerializeFMUstate(second.component, text, bytes.size, &state) == fmi2OK);
  CHECK(fmi.SetFMUstate(second.component, state) == fmi2OK);
  replay(&second, sample, given.samples);
  fmi.FreeFMUstate(second.component, &state);
  fmi.FreeInstance(second.component);
  free(bytes.data);
}

static void expect_refusal(Controller *c, fmi2Status status, const char *words) {
  CHECK(status == fmi2Error && said(c, words));
  CHECK(fmi.DoStep(c->component, 0, given.step, 1) == fmi2Error && said(c, "after an error"));
  CHECK(fmi.Reset(c->component) == fmi2OK && initialise(c, 0) == fmi2OK);
}

static void calls_out_of_order_are_refused(void) {
  Controller c;
  fmi2ValueReference command = (fmi2ValueReference)(first_input() + given.sensors);
  CHECK(instantiate(&c, fmi2CoSimulation, given.resources));
  expect_refusal(&c, fmi.DoStep(c.component, 0, given.step, 1), "before initialisation");
  expect_refusal(&c, fmi.EnterInitializationMode(c.component), "after initialisation");
  CHECK(step(&c, 0) == fmi2OK);
  expect_refusal(&c, set_integer(&c, OUTPUT_DELAY, 0), "outputDelay cannot be set");
  expect_refusal(&c, set_real(&c, command, 1), "the FMU computes it");
  expect_refusal(&c, set_real(&c, PHASE, 1), "no Real variable");
  expect_refusal(&c, set_real(&c, 4294967295u, 1), "4294967295");
  expect_refusal(&c, fmi.EnterEventMode(c.component), "made for co-simulation");
  expect_refusal(&c, fmi.DoStep(c.component, 0, -1, 1), "cannot take a step");
  CHECK(set_real(&c, GAIN, 3) == fmi2OK && fmi.Terminate(c.component) == fmi2OK);
  expect_refusal(&c, fmi.DoStep(c.component, 0, given.step, 1), "after fmi2Terminate");
  CHECK(fmi.Reset(c.component) == fmi2OK && set_integer(&c, OUTPUT_DELAY, 2) == fmi2OK);
  expect_refusal(&c, initialise(&c, 0), "0 or 1, not 2");
  replay(&c, 0, given.samples);
  fmi.FreeInstance(c.component);
}

static void a_bad_measurement_gives_neutral_commands(double value) {
  Controller c;
  start(&c, fmi2CoSimulation);
  replay(&c, 0, given.samples);
  CHECK(!commands_are_neutral(&c));
  CHECK(set_real(&c, (fmi2ValueReference)(FIRST_MEASUREMENT + given.sensors - 1), value) == fmi2OK);
  CHECK(fmi.DoStep(c.component, given.samples * given.step, given.step, 1) == fmi2OK);
  CHECK(said(&c, "not a finite number") && phase(&c) == FAULT && commands_are_neutral(&c));
  CHECK(step(&c, 0) == fmi2OK && phase(&c) == FAULT && c.messages == 1);
  for (int enable = 0; enable <= 1; enable++) {
    CHECK(fmi.SetBoolean(c.component, &(fmi2ValueReference){ENABLE}, 1, &enable) == fmi2OK);
    CHECK(step(&c, 0) == fmi2OK && phase(&c) == enable);
  }
  fmi.FreeInstance(c.component);
}

static void a_bad_input_is_bridged(fmi2ValueReference input, double value) {
  Controller c;
  double before[MAX_PORTS], during[MAX_PORTS];
  start(&c, fmi2CoSimulation);
  replay(&c, 0, given.samples);
  read_outputs(&c, before);
  CHECK(set_real(&c, input, value) == fmi2OK);
  for (int sample = given.samples; sample < given.samples + 3; sample++) {
    CHECK(fmi.DoStep(c.component, sample * given.step, given.step, 1) == fmi2OK);
    read_outputs(&c, during);
    CHECK(phase(&c) == FAULT && c.messages == 1 && fabs(during[0] - before[0]) < 0.01);
  }
  CHECK(said(&c, "recovers") && step(&c, given.samples - 1) == fmi2OK && phase(&c) == HOLDING);
  fmi.FreeInstance(c.component);
}

static void damaged_resources_are_reported(void) {
  Controller c;
  char uri[MAX_PATH_BYTES];
  Bytes law = copy_of(given.law);
  law.data[law.size / 2] ^= 1;
  folder_uri(uri, "damaged");
  write_resources("damaged", given.variables, law);
  CHECK(instantiate(&c, fmi2CoSimulation, uri) && said(&c, "law.bin"));
  CHECK(initialise(&c, 0) == fmi2OK);
  for (int sample = 0; sample < given.samples; sample++) {
    CHECK(step(&c, sample) == fmi2OK && phase(&c) == FAULT);
  }
  CHECK(commands_are_neutral(&c));
  fmi.FreeInstance(c.component);
  free(law.data);

  write_resources("damaged", (Bytes){given.variables.data, given.variables.size - 1}, given.law);
  CHECK(!instantiate(&c, fmi2CoSimulation, uri) && said(&c, "variables.bin"));
  folder_uri(uri, "absent");
  CHECK(!instantiate(&c, fmi2CoSimulation, uri) && said(&c, "missing"));
}

static void resources_are_found_however_hosts_spell_them(void) {
  static const char *const SCHEMES[] = {"file:/", "file:///", "file:////", "file://localhost/"};
  static const char *const NAMES[] = {"a b%20{\xc3\xa9}", "a%20b%2520%7B%C3%A9%7d"};
  write_resources(NAMES[0], given.variables, given.law);
  for (int i = 0; i < 8; i++) {
    Controller c;
    char uri[MAX_PATH_BYTES];
    const char *folder = given.folder + (given.folder[0] == '/');
    snprintf(uri, sizeof uri, "%s%s/%s", SCHEMES[i / 2], folder, NAMES[i % 2]);
    CHECK(instantiate(&c, fmi2CoSimulation, uri) && c.messages == 0);
    fmi.FreeInstance(c.component);
  }
}

int main(int argc, char **argv) {
  host_open(argc, argv);
  runs_the_same_after_a_reset(NULL);
  host_close();

  host_open(argc, argv);
  instances_share_nothing();
  outputs_hold_between_samples();
  a_step_longer_than_a_sample_is_refused();
  a_step_that_does_not_divide_gives_the_same_commands(0.3137);
  a_step_that_does_not_divide_gives_the_same_commands(0.0731);
  a_step_past_the_stop_time_is_refused();
  undelayed_commands_wait_for_the_next_iteration();
  time_events_sample_as_steps_do(0);
  time_events_sample_as_steps_do(1);
  for (Arrival arrival = SECOND_ITERATION; arrival <= ECHO; arrival++) {
    inputs_may_come_in_any_iteration(0, arrival);
    inputs_may_come_in_any_iteration(1, arrival);
  }
  for (int sample = 1; sample < given.samples; sample *= 7) {
    a_saved_state_goes_on_the_same(sample);
  }
  calls_out_of_order_are_refused();
  if (given.tracks) {
    a_bad_input_is_bridged(FIRST_MEASUREMENT, NAN);
    a_bad_input_is_bridged(FIRST_MEASUREMENT, 1e300);
    a_bad_input_is_bridged(GAIN, -INFINITY);
  } else {
    a_bad_measurement_gives_neutral_commands(NAN);
    a_bad_measurement_gives_neutral_commands(-INFINITY);
  }
  damaged_resources_are_reported();
  resources_are_found_however_hosts_spell_them();
  host_close();
  printf("conforms, with the decimal mark '%s'\n", localeconv()->decimal_point);
  return 0;
}
