/* What the summary keeps of each subscriber: whether it loops or bounces, and in which groups it has failed. */
#pragma once

#include "report/counts/groups.h"

typedef GHashTable subscriber_counts_t;

subscriber_counts_t *subscriber_counts_new(void);
void subscriber_counts_follow(subscriber_counts_t *counts, const procedure_t *procedure, rai_t area);
/* Counts the procedure's subscriber in the group, unless it has failed there before. */
void subscriber_counts_take_failure(subscriber_counts_t *counts, const procedure_t *procedure, group_t *group);
/* Each of these adds to `restless` those that loop or bounce, and returns how many subscribers it has dropped. */
unsigned subscriber_counts_end_one(subscriber_counts_t *counts, const subscriber_t *subscriber, groups_t *restless);
unsigned subscriber_counts_end_all(subscriber_counts_t *counts, groups_t *restless);
