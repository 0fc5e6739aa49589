/* The message of the core network that is in hand. It may be of an earlier frame. */
#pragma once

#include "carrier/carrier.h"
#include "carrier/leg_message.h"
#include "order/moment.h"

/* How far outside its update a leg may seem to lie. A gateway may also be told just after the Accept. */
#define LAG at_most(0)

typedef struct {
    moment_t at;
    const carrier_t *carrier;
    const leg_message_t *message;
    const char *sender, *receiver; /* their names */
} leg_pdu_t;

/* The kinds of key under which things are filed. Those of dialogues are the interfaces. */
enum {
    KEY_TUNNEL = 16,
    KEY_SESSION,
    KEY_TITLE,
    KEY_REFERRAL,
    KEY_IMSI,
    KEY_IMEI,
    KEY_IDENTITY,
    KEY_AREA,
    KEY_SIGNATURE
};
