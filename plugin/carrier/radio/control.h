/* The control messages that give a flow its TFI and its MS, as Wireshark has decoded them. */
#pragma once

#include "carrier/layers.h"
#include "carrier/radio/channels.h"

/* What a block shows of an MS's downlink. */
typedef enum {
    RADIO_NOTHING,
    RADIO_DOWNLINK,     /* only that the downlink is captured */
    RADIO_TO_MS,        /* an assignment or data for it */
    RADIO_ACKNOWLEDGED, /* its Packet Downlink Ack/Nack */
    RADIO_UNOWNED,      /* data of a flow whose assignment is not captured */
    RADIO_UNREAD        /* data that is not in GSMTAP, or in no scheme that is known */
} radio_news_t;

/* Sets `owner` for the news that is about one MS. */
radio_news_t control_take_message(const layer_t *layer, channel_t channel, owner_t *owner);
radio_news_t control_take_immediate_assignment(const layer_t *layer, channel_t channel, owner_t *owner);
