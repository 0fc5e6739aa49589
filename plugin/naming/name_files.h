/* Reads the files in which a user names things. */
#pragma once

#include "base/base.h"

/* Each adds to a map from spellings to names, in that scope. A later name replaces an earlier one. */
void name_files_read_wiresharks(wmem_map_t *names, wmem_allocator_t *scope);
/* Says what is wrong with it, and keeps the rest. */
void name_files_read_table(const char *path, wmem_map_t *names, wmem_allocator_t *scope);
