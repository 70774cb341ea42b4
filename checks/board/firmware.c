/*
 * Replays samples through exported controllers on an emulated Cortex-M7. For each controller and
 * output delay it reads NAME.in from the host, and writes NAME.0 or NAME.1. All hold doubles. A row
 * of the answers is the outputs, the instructions of the step, and the bytes of stack that it used.
 */
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const char *files[3];
  size_t size, inputs, outputs;
  int (*init)(void *controller, int delay);
  void (*set)(const double *inputs);
  void (*step)(void *controller);
  void (*get)(double *outputs);
} Case;

/* embedded.py writes CASES, with every controller's header. */
#include "cases.h"

#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88)
#define TIMER ((volatile uint32_t *)0x40000000)

enum { TIMER_CONTROL, TIMER_VALUE, TIMER_RELOAD };
enum { FPU_ALLOWED = 0xF << 20, STACK_WORDS = 2048, PAINT = 0x5AC35AC3, KNOWN_LOOPS = 50000 };

/* Now and then a controller moves, as its header allows, and its old place is overwritten. */
enum { SAMPLES_PER_MOVE = 97 };

enum { FAILED_TO_START = 1, FAILED_TO_COUNT, FAILED_TO_WRITE, FAULTED };

/* The timer ticks every 40 ns, and under -icount shift=6 an instruction takes 64 ns. */
static const double INSTRUCTIONS_PER_TICK = 40.0 / 64;

extern char stack_top[];
void initialise_monitor_handles(void);

static void require(int condition, int status) {
  if (!condition) _exit(status);
}

static void start_counting(void) {
  TIMER[TIMER_RELOAD] = TIMER[TIMER_VALUE] = UINT32_MAX;
  TIMER[TIMER_CONTROL] = 1;
  uint32_t loops = KNOWN_LOOPS, before = TIMER[TIMER_VALUE];
  __asm volatile("1: subs %0, #1\n bne 1b" : "+r"(loops) : : "cc", "memory");
  double surplus = (before - TIMER[TIMER_VALUE]) * INSTRUCTIONS_PER_TICK - 2 * KNOWN_LOOPS;
  require(surplus > -10 && surplus < 10, FAILED_TO_COUNT);
}

__attribute__((noinline)) static void measure(const Case *c, void *controller, double *figures) {
  volatile uint32_t *top;
  __asm volatile("mov %0, sp" : "=r"(top));
  volatile uint32_t *deepest = top - STACK_WORDS;
  for (volatile uint32_t *word = deepest; word < top; word++) *word = PAINT;
  uint32_t before = TIMER[TIMER_VALUE];
  c->step(controller);
  uint32_t ticks = before - TIMER[TIMER_VALUE];
  while (deepest < top && *deepest == PAINT) deepest++;
  figures[0] = ticks * INSTRUCTIONS_PER_TICK;
  figures[1] = (top - deepest) * sizeof *top;
}

static void replay(const Case *c, int delay) {
  int in = open(c->files[2], O_RDONLY);
  int out = open(c->files[delay], O_WRONLY | O_CREAT | O_TRUNC, 0644);
  int given = c->inputs * sizeof(double), answered = (c->outputs + 2) * sizeof(double);
  double *inputs = malloc(given), *outputs = malloc(answered);
  void *places[] = {malloc(c->size), malloc(c->size)}, *controller = places[0];
  require(in >= 0 && out >= 0 && inputs && outputs && places[0] && places[1], FAILED_TO_START);
  require(c->init(memset(controller, 0xFF, c->size), delay) == 0, FAILED_TO_START);
  for (int sample = 1; read(in, inputs, given) == given; sample++) {
    c->set(inputs);
    measure(c, controller, outputs + c->outputs);
    c->get(outputs);
    require(write(out, outputs, answered) == answered, FAILED_TO_WRITE);
    if (sample % SAMPLES_PER_MOVE == 0) {
      void *old = controller;
      controller = memcpy(places[old == places[0]], old, c->size);
      memset(old, 0xFF, c->size);
    }
  }
  close(in), close(out);
  free(inputs), free(outputs), free(places[0]), free(places[1]);
}

__attribute__((noinline)) static void run(void) {
  initialise_monitor_handles();
  start_counting();
  for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
    replay(CASES + i, 0);
    replay(CASES + i, 1);
  }
  _exit(0);
}

static void reset(void) {
  COPROCESSOR_ACCESS |= FPU_ALLOWED;
  __asm volatile("dsb\n isb");
  run();
}

static void fault(void) { _exit(FAULTED); }

__attribute__((section(".vectors"), used)) static const struct {
  void *stack;
  void (*handlers[3])(void);
} VECTORS = {stack_top, {reset, fault, fault}};
