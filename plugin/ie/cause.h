#pragma once

#include "base/label.h"

/* "#11 PLMN not allowed" (10.5.5.14). */
label_t cause_label(unsigned cause);
bool cause_is_assigned(unsigned cause);
