/* Frees what the tracker keeps about an MS when no message can need it any more. */
#pragma once

#include "facts/subscriber.h"

void forgetting_start(void);
/* Call it between frames. With `on_forget`, subscribers that have long been silent go too, and it is told of each. */
void forgetting_run(void (*on_forget)(const subscriber_t *subscriber));
