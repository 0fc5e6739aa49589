/* Keys and values, for JSON and CSV alike. */
#pragma once

#include "facts/event.h"

typedef enum {
    VALUE_NULL,
    VALUE_LITERAL, /* a number, true or false */
    VALUE_TEXT,
    VALUE_BEGIN_LIST,
    VALUE_END_LIST,
    VALUE_BEGIN_OBJECT,
    VALUE_END_OBJECT
} value_kind_t;

/* `key` is NULL for a list's member and for the end of a list or object. */
typedef void (*value_writer_t)(void *context, const char *key, value_kind_t kind, const char *value);

typedef struct {
    value_writer_t write;
    void *context;
} sink_t;

/* The beginning or end of a list or an object, or a null. */
void put_mark(const sink_t *sink, const char *key, value_kind_t kind);
/* Each of these puts a null for what is not known: NULL, ABSENT or RAI 0. */
void put_text(const sink_t *sink, const char *key, const char *value);
void put_number(const sink_t *sink, const char *key, int64_t value);
void put_frame(const sink_t *sink, const char *key, const event_t *event);
void put_area(const sink_t *sink, const char *key, rai_t rai);
void put_seconds(const sink_t *sink, const char *key, bool known, nanos_t nanos);
/* In ISO 8601. */
void put_moment(const sink_t *sink, const char *key, nanos_t nanos);
/* A list, of the strings in the array. */
void put_texts(const sink_t *sink, const char *key, const GPtrArray *texts);
