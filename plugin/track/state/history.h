/* Takes the copy of an MS's past against which a new procedure is judged. */
#pragma once

#include "track/identity/ms.h"

history_t history_of(const ms_t *ms);
/* NULL if it says nothing, which spares the copy. */
const history_t *history_if_any(const history_t *history);
