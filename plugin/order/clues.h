/* Whom a sighting is about, and where it stands in an update. That ties the legs' clocks to those of Gb and Iu. */
#pragma once

#include "carrier/sighting.h"

typedef enum {
    CLUE_NONE, /* it may still tie two names together */
    CLUE_REQUEST,
    CLUE_ACCEPT,
    CLUE_REJECT,
    CLUE_HAND_BACK, /* to a shared RAN, which presents the Request to the next SGSN at once */
    CLUE_LOOKUP,
    CLUE_CONTEXT_REQUEST,
    CLUE_REGISTRATION, /* at the HLR or the VLR. Like a context request, it lies between a Request and its answer */
    CLUE_QUESTION,     /* follows a Request, if it is an update's at all */
    CLUE_CONSENT       /* a node's yes, which precedes an Accept */
} clue_role_t;

#define MOST_NAMES 5

/* Names are digests, and 0 is none. */
typedef struct {
    uint32_t names[MOST_NAMES]; /* all of one MS */
    uint32_t imsi;
    uint32_t claim; /* the P-TMSI and the old RAI of a Request from another area, or of a context request */
    uint32_t area;  /* that RAI, as a lookup has it */
    clue_role_t role;
} clue_t;

clue_t clue_of(const sighting_t *sighting);
/* The name of a P-TMSI, or of a TLLI made from it. */
uint32_t clue_identity(uint32_t key);
uint32_t clue_imsi(imsi_t imsi);
