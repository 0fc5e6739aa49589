/* Rows and cells of a table that a spreadsheet has saved as text (RFC 4180, with any common separator). */
#pragma once

#include "base/base.h"

typedef struct {
    unsigned line;    /* where it starts, from 1 */
    GPtrArray *cells; /* trimmed, and without their quotes */
} row_t;

/* Of row_t, without the empty ones and the comments. Free it with g_array_unref(). */
GArray *sheet_rows(const char *text);
