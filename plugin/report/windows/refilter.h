/* In the GUI, a display filter that is set while a file is read sees only the first pass, which has no timeouts and no
 * late IMSIs. This has it applied again. */
#pragma once

#include "base/base.h"

void refilter_see_frame(const packet_info *pinfo);
