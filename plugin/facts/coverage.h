/* Which of an SGSN's legs the capture is known to hold. Only there does a missing leg mean that none was sent. */
#pragma once

#include "facts/procedure.h"

void coverage_start(void);
void coverage_take_leg(const peers_t *peers, node_t node, const link_t *link);
bool is_tapped(const peers_t *peers, node_t node);
/* At its first Accept: which of the legs that it must have had are seen. */
void coverage_take_accept(const procedure_t *procedure);
/* Whether the leg is tapped, but is missing from too many of the updates that had it. */
bool is_half_tapped(const procedure_t *procedure, node_t node);
void coverage_restore_half(const peers_t *peers, node_t node);
/* A merged file could not be lined up with the others, so a leg that seems untapped may be in it. */
void coverage_take_stray_probe(void);
bool coverage_has_stray_probe(void);
/* That of the leg's latest message. NULL if its quality is not measured. */
const link_t *tapped_link(const peers_t *peers, node_t node);
/* Whether a whole exchange on one of its legs may have passed unseen between the two times. */
bool coverage_was_blind(const peers_t *peers, nanos_t from, nanos_t to);
/* Whether a frame of that leg may be lost from the update. Nothing numbers the DNS's frames, so where no leg
 * is seen at all, they are taken to fare as those on Gb or Iu. */
bool coverage_has_loss(const procedure_t *procedure, node_t node);
