/* A text file as an editor or a spreadsheet saves it. */
#pragma once

#include "base/base.h"

/* With no byte-order mark, and in UTF-8 if it was in UTF-16. If it cannot be read, says why and returns NULL. `kind` is
 * what the user knows the file as. */
char *text_file_read(const char *path, const char *kind);
/* Free them with g_strfreev(). A line may end in a carriage return. */
char **text_lines(const char *text);
