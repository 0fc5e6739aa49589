/* Operators' names, from epan's table of E.212. */
#pragma once

#include "base/label.h"

/* `network` is MCC-MNC. NULL if the table lacks it. */
const char *operator_name(const char *network);
