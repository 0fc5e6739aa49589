/* What shows that an MS has gone to another node, or to a call, in mid-update. */
#pragma once

#include "facts/procedure.h"

/* Another node's request for its context, or a Cancel Location that this update has not caused. NULL if there is none,
 * or the MS has been heard here since. */
const event_t *procedure_departure(const procedure_t *procedure);
/* In a handset's log: the refusal or release that has left the MS without a connection. NULL if it has got one since.
 */
const event_t *procedure_access_setback(const procedure_t *procedure);
