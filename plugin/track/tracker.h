/* Turns sightings into facts. First pass only. */
#pragma once

#include "carrier/sighting.h"
#include "cipher/decipher.h"
#include "facts/event.h"

void tracker_start(void);
void tracker_stop(void);
/* Call it before the frame's first sighting. */
void tracker_begin_frame(const frame_t *frame);
/* A read filter has dropped the latest frame, which leaves its number to the next. */
void tracker_drop_frame(uint32_t number);

/* Takes what any sighting shows of its link, and all of one that holds no message. Where its path is one of several,
 * it gets the ends of the first. */
void track_sighting(const frame_t *frame, sighting_t *sighting);
/* `cipher` is the state that opened the frame, or NULL. */
void track_message(const sighting_t *sighting, const cipher_t *cipher);
void track_ciphered(const sighting_t *sighting, const char *why);

/* For an RAU message that is held back: an event of nobody's, only to show it by. NULL for any other. */
const event_t *tracker_sketch(const sighting_t *sighting, const frame_t *frame, wmem_allocator_t *scope);

/* What is known of the ciphering of the frame's MS, and its IMSI. */
cipher_t tracker_cipher(const carrier_t *carrier, imsi_t *imsi);
/* For a frame on an unknown TLLI, which a lost Accept may have given: the IMSI and the cipher of the MS that waits for
 * an answer in that cell. 0 if there is none. */
imsi_t tracker_cipher_of_neighbour(const carrier_t *carrier, cipher_t *cipher);
