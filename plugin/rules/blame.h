/* What the parts of the search for a root cause share. Each returns NULL if it has nothing to say. */
#pragma once

#include "facts/leg_failure.h"
#include "finding/root_cause.h"

typedef struct {
    const procedure_t *procedure;
    wmem_allocator_t *scope;
} inquiry_t;

/* The frames that show it, in any order. A 0 is passed over. */
typedef struct {
    uint32_t numbers[ROOT_CAUSE_FRAMES];
} proof_t;

#define PROOF(...) ((proof_t){{__VA_ARGS__}})
#define LEG(node) (1U << NODE_##node)

/* The proof shows it. */
root_cause_t *blame(const inquiry_t *inquiry, party_t party, proof_t proof, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Nothing shows it, but `ruled_out` speaks for it. An unexplained sign of trouble makes the party unknown. */
root_cause_t *infer(const inquiry_t *inquiry, party_t party, proof_t proof, const char *what, const char *ruled_out);
/* The SGSN did `what`, and no leg shows why. That is its own doing only if the capture would show each of `legs`. */
const root_cause_t *blame_sgsn_if_seen(const inquiry_t *inquiry, unsigned legs, proof_t proof, const char *what);
const root_cause_t *doubt_about_sgsn(const inquiry_t *inquiry, unsigned legs, proof_t proof, const char *what);
const root_cause_t *blame_lost_contact(const inquiry_t *inquiry, proof_t proof, const char *what);
/* Shown if the RAN has reported a loss. */
const root_cause_t *blame_radio(const inquiry_t *inquiry, proof_t proof, const char *what);
/* The legs by which an SGSN comes by the MS's context and subscription. */
unsigned legs_of_registration(const procedure_t *procedure);
/* Whether by then the MS had long been kept waiting by the SGSN, or by a node behind it. */
bool stalled_before(const procedure_t *procedure, nanos_t time);

/* Whether the MS may have gone away unseen, rather than have missed the SGSN's last message. */
bool may_have_gone(const procedure_t *procedure);

/* A lost Accept, by what the radio beside Gb shows of it. */
const root_cause_t *blame_by_radio_log(const inquiry_t *inquiry, proof_t proof);
/* No answer, in a capture of the MS's side alone. */
const root_cause_t *blame_access(const inquiry_t *inquiry);
const root_cause_t *blame_link(const inquiry_t *inquiry);
/* The SGSN did `what` while it, or a node that it may have needed, was in trouble. */
const root_cause_t *blame_outage(const inquiry_t *inquiry, proof_t proof, const char *what);
const root_cause_t *blame_for_departure(const inquiry_t *inquiry);
const root_cause_t *blame_for_security(const inquiry_t *inquiry);
const root_cause_t *blame_for_open_command(const inquiry_t *inquiry);
const root_cause_t *blame_leg(const inquiry_t *inquiry);
const root_cause_t *blame_for_contents(const inquiry_t *inquiry);
/* Reject #9 or #10, by what is known of the MS since it was last served. NULL if that says nothing. */
const root_cause_t *blame_by_standing(const inquiry_t *inquiry);
const root_cause_t *blame_for_needless_request(const inquiry_t *inquiry);
const root_cause_t *blame_for_reject(const inquiry_t *inquiry);
const root_cause_t *blame_for_ra_only(const inquiry_t *inquiry);
const root_cause_t *blame_for_silence(const inquiry_t *inquiry);
const root_cause_t *blame_for_abort(const inquiry_t *inquiry);
const root_cause_t *blame_for_lost_accept(const inquiry_t *inquiry);

static inline uint32_t frame_of(const event_t *event)
{
    return event ? event->at.frame : 0;
}
