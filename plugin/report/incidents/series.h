/* What became of the updates at each node and place, over time. Times are as the files have them. */
#pragma once

#include "finding/root_cause.h"
#include "report/counts/groups.h"

typedef enum {
    PLACE_SGSN,
    PLACE_RAN_NODE,
    PLACE_AREA,
    PLACE_CELL,
    PLACE_LEG /* a node behind the SGSN */
} place_kind_t;

typedef struct {
    uint32_t second; /* since 1970 */
    uint32_t passed; /* the updates that went well there */
    uint32_t other;  /* those that did not, whoever is to blame, and those that cannot be judged */
} bin_t;

/* A node, as records have it and with its name. Either may be 0. */
typedef struct {
    GQuark value, name;
} named_t;

typedef struct {
    nanos_t start;
    uint64_t subscriber; /* its IMSI, or else its number with the capture's */
    example_t example;
    nanos_t last_seen; /* the subscriber's update before, or 0 */
    uint32_t procedure, sgsn_host;
    uint32_t frames[ROOT_CAUSE_FRAMES]; /* that show its cause */
    GQuark cause;
    named_t node;
    uint32_t mark; /* see incidents_find() */
    uint8_t party;
    uint8_t symptom;         /* the GMM cause that the MS has got, or 0 */
    uint8_t seconds_in_vain; /* for which the MS has gone on asking, with no answer that reached it */
    bool is_retry, is_silence, lacks_context;
    uint8_t spare[2]; /* it is saved as it is, so it has no padding */
} failure_t;

/* What the node has said of itself, or another of the way to it. */
typedef struct {
    nanos_t from, to; /* the latter may be STILL_OUT */
    example_t sign;
    named_t node;
    uint32_t mark;
    uint8_t party, trouble, spare[2];
} alarm_t;

typedef struct {
    place_kind_t kind;
    GQuark value, title;                                /* "001-01-1-2", and "routing area Harbour (001-01-1-2)" */
    uint32_t hosts[2];                                  /* digests, or 0. Two places that share one are one box */
    uint32_t passed_before, failed_before[PARTY_COUNT]; /* in the quiet times that a stream has let go of */
} place_facts_t;

typedef struct {
    place_facts_t facts;
    GArray *bins, *failures, *alarms; /* each in order of time */
} place_t;

typedef struct {
    GPtrArray *places;
    GHashTable *by_key;
    uint64_t updates;
    nanos_t latest, kept_from;
    uint32_t marks;
} series_t;

series_t *series_new(void);
void series_free(series_t *series);
/* Makes it if need be. */
place_t *series_place(series_t *series, place_kind_t kind, const char *key);

/* A failure needs its bin too. */
void place_count(place_t *place, bin_t more);
void place_add_failure(place_t *place, const failure_t *failure);
/* Or brings the same one up to date. */
void place_add_alarm(place_t *place, const alarm_t *alarm);
/* Keeps only the totals of what is older, and of that only what no incident has marked. */
void series_let_go(series_t *series, nanos_t before);

/* The texts by their numbers; for each place its key, facts, bins, failures and alarms; `updates` and `latest`. */
#define TEXTS_TYPE "a(uay)"
#define PLACES_TYPE "a(ayayayayay)"
#define SERIES_TYPE "(" TEXTS_TYPE PLACES_TYPE "tx)"

GVariant *series_save(const series_t *series);
void series_load(series_t *series, GVariant *saved, uint32_t capture);

static inline uint32_t bin_of(nanos_t time)
{
    return (uint32_t)(MAX(time, 0) / SECOND);
}

static inline const char *text_of(GQuark quark)
{
    return g_quark_to_string(quark);
}
