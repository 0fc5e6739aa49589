/* Two ends of a transport, and how well the capture shows what passes between them. */
#pragma once

#include "base/label.h"
#include "facts/periods.h"
#include "facts/share.h"

/* Each link has two ways, 0 and 1, by the order of its ends. */
#define WAYS 2
#define BOTH_WAYS 3 /* as a mask */

typedef enum {
    FLAW_LOSS,  /* a frame or two, shown by a sequence number or by a reply */
    FLAW_SNAP,  /* a frame that is cut before its message */
    FLAW_PAUSE, /* many frames in a row, or a silence in both ways on a busy link */
    FLAW_KINDS
} flaw_t;

typedef struct link {
    uint64_t key;
    const char *name;
    const struct link *partner; /* carries the way that this one lacks; or NULL */
    periods_t *flawed_times[FLAW_KINDS][WAYS];
    uint64_t counted, lost;   /* of the frames whose loss would show */
    share_t replies;          /* on Gb, and how many of them lack what they reply to */
    uint64_t snapped, copies; /* the latter also passed another link */
    uint64_t gmm_messages;
    nanos_t first_frame, last_frame, usual_silence, longest_pause;
    nanos_t restored_reach;
    unsigned busy_seconds, pauses, snap_length;
    bool is_radio;
    bool has_cipher_bits; /* so no probe clears them */
    bool has_user_data;   /* from an MS, so no filter has left only the signalling */
    uint8_t heard;        /* one bit for each way that has had a message */
} link_t;

void links_start(void);
link_t *link_find(uint64_t key);
/* `name` is copied. */
link_t *link_new(uint64_t key, const char *name);
/* In the order of their first frames. NULL after the last. */
const link_t *link_at(unsigned index);

/* Each of these is about the frame under way. */
void link_take_frame(link_t *link);
void link_take_message(link_t *link, unsigned way, bool is_gmm);
/* `lost` frames came before it, since that time. */
void link_take_sequence(link_t *link, unsigned way, unsigned lost, nanos_t since);
/* A message that only one in that way can have prompted. */
void link_take_prompt(link_t *link, unsigned way, bool is_captured);
/* `hides`: nothing is left to tell whose the frame is. */
void link_take_snap(link_t *link, unsigned way, unsigned length, bool hides);
/* A reply came on the other link. Where each has only one way, they are two halves of one. */
void link_take_reply(link_t *link, const link_t *other);
void link_take_radio_frame(link_t *link);
void link_take_cipher_bit(link_t *link);
void link_take_user_data(link_t *link);
void link_take_copy(link_t *link);

/* In an extract, what is missing was left out on purpose. Links are then not measured, but told what the whole capture
 * had shown. */
void links_stop_measuring(void);
void link_restore(link_t *link, uint8_t heard);
void link_restore_reach(link_t *link, nanos_t reach);
void link_restore_flaw(link_t *link, flaw_t flaw, unsigned way, period_t period);
/* Keeps no detail of the flaws before that time. */
void links_sweep(nanos_t time);

/* `link` may be NULL. */
bool link_is_silent_since(const link_t *link, nanos_t time);
periods_t *link_flaws(const link_t *link, flaw_t flaw, unsigned way);
/* Whether that flaw may have hidden a frame that went that way between the two times. `link` may be NULL. */
bool link_has_flaw(const link_t *link, flaw_t flaw, unsigned way, nanos_t from, nanos_t to);
/* Whether a whole exchange may have passed unseen. */
bool link_was_blind(const link_t *link, nanos_t from, nanos_t to);
/* For how long before and after it a loss says something about the link. */
nanos_t link_reach_of_loss(const link_t *link);
/* Whether it loses frames around that time. */
bool link_is_lossy(const link_t *link, nanos_t time);

static inline bool heard_both_ways(uint8_t heard)
{
    return heard == BOTH_WAYS;
}

static inline bool link_has_both_ways(const link_t *link)
{
    return heard_both_ways(link->heard) || link->partner;
}
