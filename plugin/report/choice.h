/* The procedures that the preference "select" asks for. Each kind of term that is given must hold, by any of its
 * values. */
#pragma once

#include "facts/procedure.h"

/* For each capture. Says so if a term is wrong. */
void choice_load(void);
void choice_free(void);

bool choice_has_procedure(const procedure_t *procedure);
/* For one that is part of no procedure. */
bool choice_has_event(const event_t *event);
