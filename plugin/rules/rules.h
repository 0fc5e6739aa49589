/* The checks across messages. Each runs before its message changes the subscriber. */
#pragma once

#include "track/state.h"

void rules_on_request(const scene_t *scene);
void rules_on_repeated_request(const scene_t *scene);
void rules_on_answer(const scene_t *scene);
void rules_on_repeated_answer(const scene_t *scene);
void rules_on_complete(const scene_t *scene, const complete_values_t *complete);
void rules_on_stray_complete(const scene_t *scene);
void rules_on_no_response(procedure_t *procedure);
void rules_on_no_complete(procedure_t *procedure);
/* The MS has gone on with what the Accept gave, and the network never repeated it. */
void rules_excuse_no_complete(procedure_t *procedure);
void rules_on_context_request(const scene_t *scene, const leg_message_t *message);

/* Whether the Request's identity comes from LTE, by its word or by its looks. */
bool request_is_mapped(const scene_t *scene);
/* Follows the LLC N(U) of the subscriber. */
void sequence_follow(const scene_t *scene);
