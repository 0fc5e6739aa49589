/* -z gmm_rau,reading: tells the command how many frames tshark has read, and how many of them never reached the plugin.
 */
#pragma once

#include "base/base.h"

void reading_register(void);
/* On every pass. */
void reading_see_frame(void);
