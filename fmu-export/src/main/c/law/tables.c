/* Reads the resource that LawResource writes. Nothing in it is trusted. */
#include "tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../fmi/bytes.h"

enum { VERSION = 1, HEADER_BYTES = 16, MAX_FILTERED_STATE = 256, MAX_STATE = 1 << 20 };

/* After the first failure every read yields the lowest allowed value, or NULL. */
typedef struct {
    const double *at;
    size_t left;
    int failed;
} Reader;

static const double *table(Reader *in, int rows, int columns) {
    const double *start = in->at;
    if (in->failed || (double)rows * columns > (double)in->left) {
        in->failed = 1;
        return NULL;
    }
    in->at += (size_t)rows * (size_t)columns;
    in->left -= (size_t)rows * (size_t)columns;
    return start;
}

static double number(Reader *in) {
    const double *at = table(in, 1, 1);
    return at ? *at : 0;
}

static int whole(Reader *in, int min, int max) {
    double value = number(in);
    if (in->failed || !(value >= min && value <= max) || value != (int)value) {
        in->failed = 1;
        return min;
    }
    return (int)value;
}

static void *allocate(Reader *in, int count, size_t size) {
    void *memory = in->failed ? NULL : calloc((size_t)count + 1, size);
    in->failed |= !memory;
    return memory;
}

static void read_program(Reader *in, PlantModel *m) {
    m->scaling = table(in, m->variables, 2);
    m->operation = allocate(in, m->operations, sizeof *m->operation);
    for (int i = 0; !in->failed && i < m->operations; i++) {
        m->operation[i].left = whole(in, 0, m->variables + i);
        m->operation[i].right = whole(in, 0, m->variables + i);
        m->operation[i].sum = whole(in, 0, 1);
    }
    m->feature_slot = allocate(in, m->features, sizeof *m->feature_slot);
    for (int f = 0; !in->failed && f < m->features; f++) {
        m->feature_slot[f] = whole(in, 0, m->slots - 1);
    }
    m->weights = table(in, m->signals, m->features);
}

static void read_model(Reader *in, PlantModel *m) {
    m->signals = whole(in, 1, 256);
    m->commands = whole(in, 1, 256);
    m->taps = whole(in, 1, 64);
    m->spacing = whole(in, 1, 10000);
    m->inputs = whole(in, 1, 256);
    m->operations = whole(in, 0, 1 << 20);
    m->features = whole(in, 1, 1 << 16);
    m->variables = m->taps * m->signals + m->inputs;
    m->slots = 1 + m->variables + m->operations;
    m->size = m->signals * ((m->taps - 1) * m->spacing + 1);
    in->failed |= m->size > MAX_STATE;
    read_program(in, m);
    m->driver = allocate(in, m->inputs, sizeof *m->driver);
    for (int i = 0; !in->failed && i < m->inputs; i++) {
        m->driver[i] = whole(in, -1, m->commands - 1);
    }
    m->resting = table(in, 1, m->inputs);
    m->neutral = table(in, 1, m->commands);
    m->usual = table(in, m->signals, 2);
    m->terms = whole(in, 0, (m->signals + 1) * (m->signals + 2) / 2);
    m->effect = table(in, m->signals * m->commands, m->terms);
    m->term = allocate(in, m->terms, sizeof(double));
    m->variable = allocate(in, m->variables, sizeof(double));
    m->slot = allocate(in, m->slots, sizeof(double));
    m->adjoint = allocate(in, m->slots, sizeof(double));
    m->jacobian = allocate(in, m->signals * m->variables, sizeof(double));
}

static void read_channels(Reader *in, Law *law) {
    law->signal = allocate(in, law->model.signals, sizeof *law->signal);
    for (int i = 0; !in->failed && i < law->model.signals; i++) {
        const double *v = table(in, 1, 5);
        if (v) law->signal[i] = (LawSignal){v[0], v[1], v[2], {v[3], v[4]}};
    }
    law->command = allocate(in, law->model.commands, sizeof *law->command);
    for (int i = 0; !in->failed && i < law->model.commands; i++) {
        const double *v = table(in, 1, 4);
        if (v) law->command[i] = (LawCommand){v[0], v[1], v[2], v[3]};
    }
    law->sensors = whole(in, 1, law->model.signals);
    law->sensor = allocate(in, law->sensors, sizeof *law->sensor);
    for (int i = 0; !in->failed && i < law->sensors; i++) {
        law->sensor[i].signal = whole(in, 0, law->model.signals - 1);
        law->sensor[i].variance = number(in);
        law->sensor[i].weight = number(in);
        law->sensor[i].slack = number(in);
    }
}

/* The ranges leave room for the history before the first entry and the window after the last. */
static void read_track(Reader *in, const Law *law, Track *t) {
    const PlantModel *m = &law->model;
    t->rows = whole(in, 1, 1 << 24);
    t->first_entry = whole(in, m->size / m->signals, t->rows);
    t->entries = whole(in, 1, 1 << 16);
    t->switch_row = whole(in, t->first_entry + t->entries + law->window, t->rows);
    t->hold_row = whole(in, t->switch_row, t->rows);
    t->loop_row = whole(in, t->hold_row, t->rows - 1);
    int has_gains = whole(in, 0, 1);
    t->reference = table(in, t->rows, m->signals);
    t->feed_forward = table(in, t->rows, m->commands);
    t->relief = table(in, t->rows, m->commands);
    t->gains = has_gains && !in->failed ? table(in, t->rows, m->commands * m->size) : NULL;
}

static void read_law(Reader *in, Law *law) {
    const PlantModel *m = &law->model;
    law->step = number(in);
    in->failed |= !(law->step > 0 && isfinite(law->step));
    law->gain = number(in);
    law->proportional = whole(in, 0, m->commands == m->signals);
    law->filtered = whole(in, 0, m->size <= MAX_FILTERED_STATE);
    law->slipping = whole(in, 0, 1);
    law->window = whole(in, 1, 1 << 20);
    law->fade = whole(in, 1, 1 << 20);
    law->entry_tolerance = number(in);
    law->lost_tolerance = number(in);
    law->patience = whole(in, 1, 1 << 24);
    law->offset.start = number(in);
    law->offset.step = number(in);
    read_channels(in, law);
    law->tracks = whole(in, 1, 64);
    law->track = allocate(in, law->tracks, sizeof *law->track);
    for (int i = 0; !in->failed && i < law->tracks; i++) {
        read_track(in, law, &law->track[i]);
        law->entries += law->track[i].entries;
    }
    int covariance = law->filtered ? (m->size + 1) * (m->size + 1) : 0;
    law->scratch = allocate(in, covariance + m->commands, sizeof(double));
    law->reference_at = AT_COMMAND + (size_t)m->commands;
    law->estimate_at = law->reference_at + (size_t)m->signals;
    law->covariance_at = law->estimate_at + (size_t)m->size + 1;
    law->sums_at = law->covariance_at + (size_t)covariance;
    law->state_size = law->sums_at + SUMS * (size_t)law->entries;
}

static const char *header_problem(const unsigned char *bytes, size_t size) {
    if (size < HEADER_BYTES || memcmp(bytes, "NGRC-LAW", 8) != 0) return "it is not a control law";
    if (bytes_get_u32(bytes + 8) != VERSION) return "its version is not the runtime's";
    if (size % 8 != 0 ||
        bytes_get_u32(bytes + 12) != bytes_checksum(bytes + HEADER_BYTES, size - HEADER_BYTES)) {
        return "its checksum is wrong";
    }
    return NULL;
}

Law *law_load(const unsigned char *bytes, size_t size, const char **error) {
    *error = header_problem(bytes, size);
    if (*error) return NULL;
    size_t count = (size - HEADER_BYTES) / 8;
    Law *law = calloc(1, sizeof *law);
    if (!law || !(law->numbers = malloc((count + 1) * sizeof(double)))) {
        free(law);
        *error = "there is not enough memory for it";
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        law->numbers[i] = bytes_get_double(bytes + HEADER_BYTES + 8 * i);
    }
    Reader in = {law->numbers, count, 0};
    read_model(&in, &law->model);
    if (!in.failed) read_law(&in, law);
    if (in.failed || in.left != 0) {
        law_free(law);
        *error = "its tables do not fit together";
        return NULL;
    }
    return law;
}

void law_free(Law *law) {
    if (!law) return;
    PlantModel *m = &law->model;
    void *owned[] = {m->operation, m->feature_slot, m->driver,    m->variable,  m->slot,
                     m->adjoint,   m->jacobian,     m->term,      law->signal,  law->command,
                     law->sensor,  law->track,      law->scratch, law->numbers, law};
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) free(owned[i]);
}
