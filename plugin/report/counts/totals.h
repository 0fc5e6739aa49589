/* Adds up the tallies of captures that were read by separate runs of this same plugin. */
#pragma once

#include "report/counts/tally.h"

/* Adds those in the file, which has one to a line as -z gmm_rau,tally prints them. Returns what is wrong, or NULL. */
GString *totals_load(void *tally, const char *path);
