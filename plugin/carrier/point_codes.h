/* MTP3 whose point codes are of another length than Wireshark's preference says. Only the right length leaves an SCCP
 * message whose parts add up. */
#pragma once

#include "base/base.h"

void point_codes_register(void);
/* With point codes of any length. */
bool is_mtp3_with_sccp(tvbuff_t *tvb);
