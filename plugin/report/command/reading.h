/* -z gmm_rau,reading: tells the command how many frames tshark has read, and how many never reached the plugin.
 * With ",progress" it also counts aloud through both passes, as the command cannot see how far tshark is in a file. */
#pragma once

#include "base/base.h"

void reading_register(void);
/* On every pass. */
void reading_see_frame(void);
