#pragma once

#include "base/base.h"

void heuristics_register(dissector_handle_t named_dissector);
