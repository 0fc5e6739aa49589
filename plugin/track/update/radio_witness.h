/* The radio beside Gb. Once a message is seen on both, Gb tells each update's story, since it has the cell and the
 * SGSN. The radio then only shows what has become of the messages on the air. */
#pragma once

#include "carrier/sighting.h"
#include "track/pdu.h"

/* For a new capture, and not when the tracker starts over. */
void radio_witness_forget(void);
void radio_witness_start(void);
/* Whether the frames of that carrier tell no story of their own. */
bool is_only_witness(const carrier_t *carrier);
/* True once, when the radio has turned out to be a witness. What has been tracked until then has some messages twice.
 */
bool radio_witness_is_news(void);

/* A message on the air. Returns its first sighting on Gb, or NULL. */
const event_t *radio_witness_take_air(const carrier_t *carrier, const event_t *draft);
void radio_witness_take_gb(const pdu_t *pdu);
void radio_witness_take_news(const carrier_t *carrier, radio_news_t news);
