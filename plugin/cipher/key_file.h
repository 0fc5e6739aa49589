#pragma once

#include "base/base.h"

/* Appends a user_key_t for each good line, and reports the others. docs/deciphering.md has the format. */
void key_file_read(const char *path, wmem_array_t *keys);
