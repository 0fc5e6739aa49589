/* Text returned by value, so that it can stand in an argument list with no allocation. */
#pragma once

#include "base/base.h"

typedef struct {
    char text[80];
} label_t;

typedef struct {
    char text[ITEM_LABEL_LENGTH];
} sentence_t;

label_t label_copy(const char *text);
label_t label_printf(const char *format, ...) G_GNUC_PRINTF(1, 2);
sentence_t sentence_printf(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* "15.2 s", "54 min", "3 h". The decimal mark is a point in every locale. */
label_t duration_label(nanos_t span);
/* The same, but to the minute where it is long: "1 h 47 min". */
label_t span_label(nanos_t span);
/* "5, 7" from a mask in which bit n is NSAPI n. */
label_t nsapi_label(uint16_t nsapis);
