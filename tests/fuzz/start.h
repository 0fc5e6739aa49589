/* What the fuzz harnesses share: a real epan with the plugin linked in. */
#pragma once

#include "base/base.h"

#include <epan/epan.h>
#include <epan/epan_dissect.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void start_epan(const char *program);
epan_t *start_session(void);
/* Formats each of the plugin's items. epan catches the plugin's exceptions and only shows them; here they crash. */
void inspect_tree(proto_tree *tree);
