/* The names that a user has given to nodes, areas, cells and handset models. None comes from the network's DNS. */
#pragma once

#include "base/label.h"

/* For each capture. */
void given_names_load(void);
void given_names_free(void);
/* The address has been seen with that point code. One that has several is an STP's. */
void given_names_take_point_code(const char *host, uint32_t point_code);

bool has_given_names(void);
/* Each takes a value as the reports print it, or NULL. A node that has no other name goes by its Diameter host, and
 * else by an empty one. */
label_t name_of_node(const char *node);
/* Of an area, a cell or a TAC. NULL if it has none. */
const char *name_of_value(const char *value);

/* "hlr-north (192.0.2.1)", or the value alone. */
sentence_t with_name(const char *value, const char *name);
sentence_t node_with_name(const char *node);
sentence_t value_with_name(const char *value);
