/* What the nodes say of themselves and their paths, and which updates that meets. */
#pragma once

#include "carrier/node_news.h"
#include "facts/paths.h"
#include "facts/procedure.h"
#include "track/legs/leg_pdu.h"

void node_states_start(void);
void node_states_take_news(const carrier_t *carrier, node_news_t news);
/* Any message of a leg shows that its sender is there. */
void node_states_hear(const carrier_t *carrier, bool is_answer);
/* Returns the path of one that is part of an update, or NULL. */
const path_t *node_states_take_leg(const leg_pdu_t *pdu, step_t step);
