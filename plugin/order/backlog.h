/* What a report needs of order.h: frames may reach the tracker later than Wireshark reads them. */
#pragma once

#include "base/base.h"

/* No more frames may come, so all that is held goes on. */
void order_flush(void);
/* Whether the tracker may yet have to start over on the frames that it has had. */
bool order_may_start_over(void);
