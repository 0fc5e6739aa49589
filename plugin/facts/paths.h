/* The ways from the SGSNs to the nodes behind them, and when each was out of order. Also each SGSN's own troubles. */
#pragma once

#include "order/moment.h"
#include "spec/core_network.h"
#include "spec/troubles.h"

#define STILL_OUT INT64_MAX

typedef struct {
    moment_t from;
    nanos_t to;
    trouble_t trouble;
    nanos_t shift; /* how much later its times are than the file has them */
} outage_t;

/* One that begins with the frame under way. */
static inline outage_t outage_from_now(trouble_t trouble, bool lasts)
{
    return (outage_t){moment_now(), lasts ? STILL_OUT : clock_now(), trouble, clock_shift()};
}

typedef struct {
    uint32_t local_host, remote_host; /* digests */
    uint32_t place;                   /* the node's point code, or else its host */
    node_t role;                      /* NODE_COUNT until a leg or a subsystem number tells */
    const char *name;                 /* or NULL */
    wmem_array_t *outages;            /* in order; or NULL */
    unsigned open_echoes;
    bool is_gtp;
} path_t;

void paths_start(void);
path_t *path_find(uint32_t local_host, uint32_t place);
/* NULL if there are too many. */
path_t *path_for(uint32_t local_host, uint32_t place);
/* NULL after the last. */
path_t *path_at(unsigned index);

void path_take_leg(path_t *path, node_t role, const char *name, uint32_t remote_host, bool is_gtp);
void path_take_role(path_t *path, node_t role);
/* TROUBLE_NONE ends an outage. */
void path_take_trouble(path_t *path, trouble_t trouble);
/* So does any message from the node. After an Echo in vain, only an answer shows that the node hears the SGSN. */
void path_take_message(path_t *path, bool is_answer);
void path_restore_outage(path_t *path, outage_t outage);

/* The last that has begun by the later time and lasts beyond the earlier one, or NULL. */
const outage_t *path_outage(const path_t *path, nanos_t from, nanos_t to);

/* A node on Gb or Iu, by its name, tells of a restart or of overload. */
void node_take_trouble(const char *name, outage_t outage);
/* Of outage_t, in order; or NULL. */
wmem_array_t *node_troubles(const char *name, bool restarts);
const outage_t *node_trouble(const char *name, bool restarts, nanos_t from, nanos_t to);
