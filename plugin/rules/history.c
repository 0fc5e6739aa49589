/* A new Request against what went before it. */
#include "rules/rule.h"
#include "spec/causes.h"
#include "track/clock.h"
#include "track/places.h"

static const request_values_t *asked(const scene_t *scene)
{
    return &scene->procedure->asked;
}

/* Whether the last Accept that the capture shows is still the one that the MS goes by. */
static bool registration_stands(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    bool other_identity = scene->identity && ms->now.ptmsi && scene->identity != ms->now.ptmsi &&
                          !(ms->unconfirmed && scene->identity == ms->before.ptmsi);
    return ms->registered_by && ms->state != MS_DEREGISTERED && !asked(scene)->mapped && !other_identity;
}

/* The MS has waited for no more than T3330 since it last asked with these values, so the Accept may have been lost. */
static severity_t unless_accept_was_lost(const scene_t *scene)
{
    const procedure_t *previous = scene->previous;
    bool lost = previous && previous->request && !previous->complete &&
                previous->asked.common.signature == asked(scene)->common.signature &&
                previous->asked.common.rai == asked(scene)->common.rai &&
                distance(previous->last_request, scene->event) <= latest_expiry(stretched(previous, settings.t3330));
    return lost ? SEVERITY_NOTE : SEVERITY_USUAL;
}

static void signature(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    int32_t sent = asked(scene)->common.signature;
    int32_t due = ms->now.signature;
    if (!registration_stands(scene) || due == SIGNATURE_UNKNOWN || sent == due ||
        (sent == ABSENT && !lacks(scene, IE_SIGNATURE)) ||
        (ms->unconfirmed && (sent == ms->before.signature || ms->before.signature == SIGNATURE_UNKNOWN)))
        return;
    uint32_t frame = ms->registered_by->frame;
    severity_t severity = unless_accept_was_lost(scene);
    if (sent == ABSENT)
        flag(scene, FINDING_SIGNATURE_MISSING, severity,
             "The Request has no P-TMSI signature; 0x%06x from frame %u was due", due, frame);
    else if (due == ABSENT)
        flag(scene, FINDING_SIGNATURE_MISMATCH, sent == ms->before.signature ? severity : SEVERITY_NOTE,
             "The Request has P-TMSI signature 0x%06x; none was due, because frame %u gave none", sent, frame)
            ->clause = "4.7.5.1.3";
    else
        flag(scene, FINDING_SIGNATURE_MISMATCH, severity,
             "The Request has P-TMSI signature 0x%06x; 0x%06x from frame %u was due", sent, due, frame);
}

static void old_rai(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    rai_t sent = asked(scene)->common.rai;
    if (!registration_stands(scene) || !ms->now.rai || sent == ms->now.rai ||
        (ms->unconfirmed && (sent == ms->before.rai || !ms->before.rai)))
        return;
    flag(scene, FINDING_OLD_RAI_MISMATCH, unless_accept_was_lost(scene), "The old RAI is %s; %s from frame %u was due",
         rai_label(sent).text, rai_label(ms->now.rai).text, ms->registered_by->frame);
}

static void ptmsi(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    if (ms->registered_by && ms->state != MS_DEREGISTERED && !asked(scene)->mapped && !registration_stands(scene))
        flag(scene, FINDING_PTMSI_MISMATCH, SEVERITY_USUAL,
             "The MS goes by P-TMSI 0x%08x; 0x%08x from frame %u was due, unless it was given another out of sight",
             scene->identity, ms->now.ptmsi, ms->registered_by->frame);
}

static void periodic_timing(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    int32_t t3312 = ms->timers.t3312;
    bool retries = scene->previous && scene->previous->outcome != OUTCOME_ACCEPTED;
    if (asked(scene)->update_type != UPDATE_PERIODIC || !registration_stands(scene) || t3312 == ABSENT || retries ||
        ms->unconfirmed)
        return;
    const event_t *start = ms->registered_by;
    nanos_t elapsed = scene->event->stamp - start->stamp;
    /* On Gb, T3312 starts when the READY timer ends (4.7.2.2). */
    int64_t ready = ms->access == ACCESS_GB && !ms->standby_forced ? MAX(ms->timers.ready, 0) : 0;
    if (t3312 <= 0)
        flag(scene, FINDING_PERIODIC_EARLY, unless_accept_was_lost(scene),
             "A periodic update comes although T3312 is deactivated; none was due");
    else if (clock_is_steady(start, scene->event) && elapsed < earliest_expiry(t3312 + ready))
        flag(scene, FINDING_PERIODIC_EARLY, elapsed < earliest_expiry(t3312) ? SEVERITY_USUAL : SEVERITY_NOTE,
             "A periodic update comes %s after frame %u; T3312 (%s)%s was due", duration_label(elapsed).text,
             start->frame, timer_label(t3312).text, ready ? " after the READY timer" : "");
}

static void periodic_circumstances(const scene_t *scene)
{
    rai_t old = asked(scene)->common.rai;
    rai_t cell = scene->procedure->cell;
    if (asked(scene)->update_type != UPDATE_PERIODIC)
        return;
    /* The PLMN may differ in a shared network. */
    if (cell && !asked(scene)->mapped && (rai_lac(old) != rai_lac(cell) || rai_rac(old) != rai_rac(cell)))
        flag(scene, FINDING_UPDATE_TYPE_WRONG, SEVERITY_USUAL,
             "A periodic update comes from %s with old RAI %s; in a new routing area a normal or combined one was due",
             rai_label(cell).text, rai_label(old).text)
            ->clause = "4.7.5.1";
    if (scene->ms->emergency)
        flag(scene, FINDING_PERIODIC_NOT_DUE, SEVERITY_USUAL,
             "A periodic update comes from an MS attached for emergency bearers; a local detach was due");
    else if (scene->integrity == INTEGRITY_ON && !(scene->previous && outcome_is_failure(scene->previous->outcome)))
        flag(scene, FINDING_PERIODIC_NOT_DUE, SEVERITY_USUAL,
             "A periodic update comes in PMM-CONNECTED, where T3312 does not run");
}

/* A new routing area lets the MS start at once. Where no cell is named, that cannot be ruled out. */
static severity_t unless_moved(const scene_t *scene)
{
    rai_t before = scene->previous->cell;
    rai_t now = scene->procedure->cell;
    if (asked(scene)->mapped || (before && now && before != now))
        return SEVERITY_NONE;
    return before && now ? SEVERITY_WARNING : SEVERITY_NOTE;
}

static void retry_timing(const scene_t *scene)
{
    const procedure_t *previous = scene->previous;
    if (!previous || (previous->after.wait != WAIT_T3311 && previous->after.wait != WAIT_T3302))
        return;
    bool unanswered = !previous->response;
    const event_t *start = unanswered ? previous->last_request : previous->response;
    if (!clock_is_steady(start, scene->event) || (unanswered && previous->requests < MAX_TRANSMISSIONS))
        return;
    bool long_wait = previous->after.wait == WAIT_T3302;
    int64_t wait = long_wait ? previous->timers.t3302 : (int64_t)settings.t3311;
    severity_t severity = unless_moved(scene);
    /* An MS from before R99 does not know the T3302 IE. */
    if (long_wait && (wait == ABSENT || !(asked(scene)->capabilities & CAN_R99)))
        wait = wait == ABSENT ? settings.t3302 : MIN(wait, settings.t3302);
    nanos_t elapsed = scene->event->stamp - start->stamp;
    int64_t expiry = unanswered ? settings.t3330 : 0;
    if (long_wait && (!previous->after.counter_sure || previous->timers.t3302 == ABSENT) &&
        elapsed >= earliest_expiry(expiry + settings.t3311))
        severity = MIN(severity, SEVERITY_NOTE);
    if (asked(scene)->update_type == UPDATE_PERIODIC && previous->outcome == OUTCOME_RA_ONLY)
        return;
    if (elapsed < earliest_expiry(expiry + wait))
        flag(scene, FINDING_RETRY_EARLY, severity,
             "A new attempt starts %s after failure %u in frame %u; %s%s (%s) was due", duration_label(elapsed).text,
             previous->after.counter, start->frame, unanswered ? "T3330 and then " : "", long_wait ? "T3302" : "T3311",
             duration_label(wait * SECOND).text)
            ->clause = previous->outcome == OUTCOME_RA_ONLY ? "4.7.5.2.3.2" : "4.7.5.1.5";
}

static void backoff(const scene_t *scene)
{
    const procedure_t *previous = scene->previous;
    if (!previous || previous->after.wait != WAIT_T3346 || !clock_is_steady(previous->response, scene->event))
        return;
    rai_t cell = scene->procedure->cell;
    nanos_t elapsed = scene->event->stamp - previous->response->stamp;
    /* An unprotected Reject makes the MS draw its own value, so the shorter of the two is what can be demanded. */
    int32_t wait = MIN(previous->answer.t3346, SHORTEST_RANDOM_T3346);
    if (elapsed >= earliest_expiry(wait) || (cell && previous->cell && rai_plmn(cell) != rai_plmn(previous->cell)))
        return;
    /* An MS from before Release 10 knows only T3311. One that was paged sets the follow-on request. */
    bool knows_t3346 = asked(scene)->common.release >= RELEASE_10 || settings.release == RELEASE_15;
    bool early_for_any = elapsed < earliest_expiry(settings.t3311) && unless_moved(scene) == SEVERITY_WARNING;
    bool excused = asked(scene)->follow_on || scene->ms->emergency || scene->integrity == INTEGRITY_ON;
    flag(scene, FINDING_BACKOFF_IGNORED, !excused && (knows_t3346 || early_for_any) ? SEVERITY_USUAL : SEVERITY_NOTE,
         "A new attempt starts %s after the congestion Reject in frame %u; at least %s of T3346 was due%s",
         duration_label(elapsed).text, previous->response->frame, timer_label(wait).text,
         knows_t3346 ? "" : ", if the MS is of Release 10 or later");
}

static void imsi_attach_after_failure(const scene_t *scene)
{
    const procedure_t *previous = scene->previous;
    unsigned type = asked(scene)->update_type;
    if (!previous || !previous->after.imsi_attach_due || type > UPDATE_COMBINED || asked(scene)->mapped)
        return;
    /* Another area may run in another network mode, and so call for a plain update. */
    severity_t severity = type == UPDATE_COMBINED ? SEVERITY_WARNING : unless_moved(scene);
    if (previous->outcome == OUTCOME_REJECTED)
        severity = type == UPDATE_COMBINED ? since(4, SEVERITY_WARNING, SEVERITY_NOTE) : SEVERITY_NONE;
    flag(scene, FINDING_UPDATE_TYPE_WRONG, severity,
         "The update type is %s; after cause #%d in frame %u, \"combined with IMSI attach\" was due",
         type == UPDATE_COMBINED ? "\"combined\"" : "\"RA updating\"", previous->answer.cause,
         previous->response->frame)
        ->clause = previous->outcome == OUTCOME_RA_ONLY ? "4.7.5.2.3.2" : "4.7.5.2.4";
}

static void after_deregistration(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    const procedure_t *rejected = ms->state_set_by ? ms->state_set_by->procedure : NULL;
    if (ms->state != MS_DEREGISTERED || !ms->state_set_by || asked(scene)->mapped)
        return;
    /* Another identity or area shows that it has registered again, out of sight. */
    rai_t held = rejected && rejected->request ? rejected->asked.common.rai : ms->now.rai;
    bool same_area = !held || held == asked(scene)->common.rai || rai_is_deleted(asked(scene)->common.rai);
    if (scene->identity && ms->identity && scene->identity != ms->identity)
        return;
    severity_t severity = same_area ? SEVERITY_USUAL : SEVERITY_NOTE;
    label_t reason = label_copy(message_kind(ms->state_set_by->type)->name);
    if (rejected && is_message(ms->state_set_by, RAU_REJECT)) {
        reason = label_printf("Reject #%d", rejected->answer.cause);
        bool certain = reject_cause_of(attempt_of(rejected))->certain ||
                       (rejected->answer.cause == CAUSE_NO_SERVICE_ALLOWED && is_combined(rejected->asked.update_type));
        if (!certain && settings.release == RELEASE_LENIENT)
            severity = SEVERITY_NOTE;
    }
    flag(scene, FINDING_RAU_AFTER_DEREGISTRATION, severity,
         "An update comes after the %s in frame %u, which deregistered the MS; an attach was due", reason.text,
         ms->state_set_by->frame);
}

static void during_attach(const scene_t *scene)
{
    const subscriber_t *ms = scene->ms;
    bool unanswered = ms->state == MS_ATTACHING;
    bool incomplete = ms->unconfirmed && is_message(ms->registered_by, ATTACH_ACCEPT);
    if ((!unanswered && !incomplete) || asked(scene)->mapped ||
        distance(ms->state_set_by, scene->event) > latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3330))
        return;
    const link_t *link = scene->procedure->link;
    bool answer_would_show = heard_both_ways(ms->heard) || (link && heard_both_ways(link->heard));
    if (unanswered)
        flag(scene, FINDING_RAU_DURING_ATTACH, answer_would_show ? SEVERITY_USUAL : SEVERITY_NOTE,
             "An update starts while the Attach Request in frame %u has no answer; only a registered MS may update",
             ms->state_set_by->frame);
    else
        flag(scene, FINDING_RAU_DURING_ATTACH, SEVERITY_NOTE,
             "An update starts while the network waits for the Complete to its Attach Accept in frame %u",
             ms->registered_by->frame)
            ->clause = "4.7.3.1.6";
}

void check_request_history(const scene_t *scene)
{
    static const rule_t rules[] = {
        signature,    old_rai, ptmsi,         periodic_timing,      periodic_circumstances,
        retry_timing, backoff, during_attach, after_deregistration, imsi_attach_after_failure};
    FOR_EACH (rule_t, rule, rules)
        (*rule)(scene);
}
