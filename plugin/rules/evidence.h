/* The one place where evidence becomes severity. */
#pragma once

#include "rules/rule.h"

/* Raises the finding of the rule that is running. The text says what was seen and what was due. */
void flag(const facts_t *facts, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* `in_doubt`: the facts allow an innocent reading too. */
void flag_with_doubt(const facts_t *facts, bool in_doubt, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Raises what the check of the message itself has found. */
void flag_flaws(const facts_t *facts);
