/* The stretches in which one party fails far more at a place than it otherwise does there, beyond chance. */
#pragma once

#include "report/incidents/series.h"

/* A node that fails again within this time has not been back. Each SGSN learns of a restart by its own Echo. */
#define SAME_OUTAGE (150 * SECOND)

typedef struct {
    place_t *place;
    party_t party;
    nanos_t from, to;   /* the first and the last failure's start */
    unsigned attempts;  /* the failures, and the updates that went well meanwhile */
    double usual_rate;  /* of failure at other times; below 0 if there are none */
    double weight;      /* the logarithm of the odds against chance */
    bool has_recovered; /* enough have gone well since */
} burst_t;

/* Adds them to an array of burst_t. */
void bursts_find(const series_t *series, place_t *place, GArray *bursts);
