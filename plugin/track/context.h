/* What the messages around an update say about the MS: attach, detach, reallocation, authentication, sessions. */
#pragma once

#include "message/session.h"
#include "track/state.h"

void context_on_message(scene_t *scene);
void context_on_session(subscriber_t *ms, const session_values_t *values);
void context_on_ciphered(const scene_t *scene);

/* Takes over the identities and timers of an Attach Accept or an RAU Accept. `asked` may be NULL. */
void context_register(const scene_t *scene, const request_values_t *asked, bool complete_due);
void context_take_t3302(const scene_t *scene);
/* Ties the attach that `ms` has under way to the Reject that called for it, if `rejected` is one. */
void context_link_attach(const subscriber_t *ms, procedure_t *rejected);
