/* What an MS has been told besides its identities and timers, and is to go by in its later Requests. */
#pragma once

#include "facts/procedure.h"
#include "track/pdu.h"

/* A value, and the frame that gave it. Frame 0 is none. */
typedef struct {
    uint32_t frame, value;
} given_t;

typedef struct forbidden_area forbidden_area_t;

/* What many an MS is never seen to be told. */
typedef struct {
    given_t tmsi; /* VOID_TMSI if the MS was told to delete it */
    given_t cksn, offered_cksn;
    rai_t lai;
    rai_t native_rai; /* beside the mapped identity in its last Request, as is the next */
    uint32_t native_ptmsi;
    uint32_t lai_frame;
    moment_t barred_from_cs;
    forbidden_area_t *forbidden;
} further_instructions_t;

typedef struct {
    further_instructions_t *further; /* or NULL */
    given_t dropped;                 /* the NSAPIs that an Accept showed inactive */
    given_t stale;                   /* the NSAPIs that a Request showed inactive */
    given_t connection;              /* the path of its last one on Iu, until that is released */
    given_t capabilities[2];         /* digests, in its last Request: of the network's IE, and of the radio's */
    uint32_t strayed_frame, cell_notification_frame;
    uint8_t access;        /* of its last Request */
    bool knows_null_frame; /* by the same */
} instructions_t;

/* `procedure` is NULL in an attach. */
void instructions_take_accept(instructions_t *instructions, const pdu_t *pdu, const procedure_t *procedure);
void instructions_take_reject(instructions_t *instructions, const pdu_t *pdu, const procedure_t *procedure);
void instructions_take_authentication(instructions_t *instructions, const pdu_t *pdu);
/* Gives a new procedure its deviations. */
void instructions_take_request(instructions_t *instructions, const pdu_t *pdu, procedure_t *procedure);
/* The MS turns out to be one that was known before, and held that registration. `procedure` may be NULL. */
void instructions_take_over(instructions_t *instructions, instructions_t *earlier, const registration_t *held,
                            procedure_t *procedure);
void instructions_take_activation(instructions_t *instructions, unsigned nsapi);
/* The MS has sent something in a routing area in which it has not asked to be. */
void instructions_take_stray_frame(instructions_t *instructions, uint32_t frame);
void instructions_take_release(instructions_t *instructions, uint32_t path);
/* An attach may follow a power cycle, which ends them all. */
void instructions_forget(instructions_t *instructions);
