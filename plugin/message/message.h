/* A GMM message, split into IEs by its table. */
#pragma once

#include "finding/finding.h"
#include "ie/element.h"
#include "spec/gmm.h"

/* TS 24.007 11.2.1.1 */
typedef enum {
    FORMAT_END, /* of the table */
    FORMAT_LOW_HALF,
    FORMAT_HIGH_HALF,
    FORMAT_V,
    FORMAT_LV,
    FORMAT_T,
    FORMAT_TV_HALF,
    FORMAT_TV,
    FORMAT_TLV
} format_t;

typedef struct {
    uint8_t iei;
    format_t format;
    element_id_t element;
    release_t since;
    uint8_t length;   /* of a V or TV value that has no coding to say it */
    const char *name; /* where this message has a name of its own for the IE */
} row_t;

typedef struct {
    const char *name, *short_name;
    direction_t direction;
    const row_t *mandatory, *optional;
} message_kind_t;

/* NULL for a type that GMM does not have. */
const message_kind_t *message_kind(unsigned type);

typedef enum {
    SPAN_GOOD,
    SPAN_INVALID, /* too short, or wrong inside */
    SPAN_UNKNOWN,
    SPAN_OUT_OF_ORDER,
    SPAN_REPEATED,
    SPAN_CUT /* the message or the capture ends inside it */
} span_state_t;

/* Where one IE lies. */
typedef struct {
    const row_t *row; /* NULL if unknown */
    int start, value;
    int length;      /* of the value, as far as it was captured */
    int declared;    /* of the value, or ABSENT if the length octet is missing */
    uint32_t digest; /* see span_digest() */
    span_state_t state;
    bool untidy;
} span_t;

/* Three times the longest table. Octets beyond are shown as trailing data. */
#define MAX_SPANS 96

typedef struct message {
    tvbuff_t *tvb;
    unsigned type;
    const message_kind_t *kind;
    span_t spans[MAX_SPANS];
    unsigned span_count;
    const row_t *first_missing; /* the mandatory IE that the message ends before or inside */
    int end;                    /* trailing data starts here */
    bool whole;                 /* an IE that is not found is truly absent */

    /* Set by message_check(). */
    finding_t *findings;
    bool ec_gsm_iot;
} message_t;

/* False if the octets are no GMM message. */
bool message_split(message_t *message, tvbuff_t *tvb, length_trust_t trust);
/* Finds what is wrong within an RAU message. The findings live in packet scope. */
void message_check(message_t *message, wmem_allocator_t *scope, length_trust_t trust);

/* Whether an IE is as real equipment sends it, beyond being legal. For telling GMM from other octets. */
bool span_is_ordinary(const message_t *message, const span_t *span);

const char *row_name(const row_t *row);

static inline int span_end(const span_t *span)
{
    return MAX(span->value + span->length, span->start + 1);
}

/* Of the value. It is worked out once. */
static inline uint32_t span_digest(tvbuff_t *tvb, span_t *span)
{
    if (!span->digest)
        span->digest = digest_tvb(tvb, span->value, span->length);
    return span->digest;
}
