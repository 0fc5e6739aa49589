/* The one spelling under which a thing's name is kept, whichever way it is written. */
#pragma once

#include "base/label.h"

typedef enum {
    THING_ANY, /* the value must tell */
    THING_ADDRESS,
    THING_POINT_CODE,
    THING_TITLE,
    THING_AREA,
    THING_CELL,
    THING_MODEL,
    THING_COUNT
} thing_t;

/* For a word such as "Point code" or "GT". THING_COUNT if it is none. */
thing_t thing_called(const char *word);

#define MOST_SPELLINGS 3

/* Bare digits may be any of three things, and "2-10-3" either of two point codes. Returns how many it has found. */
unsigned spellings_of(thing_t thing, const char *value, label_t spellings[MOST_SPELLINGS]);
