#include "track/context.h"

#include "base/settings.h"
#include "spec/causes.h"
#include "track/events.h"
#include "track/places.h"
#include "track/procedure.h"
#include "track/subscriber.h"

static void set_state(const scene_t *scene, ms_state_t state)
{
    scene->ms->state = state;
    scene->ms->state_set_by = scene->event;
}

static int32_t periodic_timer(const scene_t *scene, const request_values_t *asked)
{
    int32_t given = t3312_given(scene->values->t3312, scene->values->t3312_extended, asked && asked->extended_timer);
    return scene->integrity == INTEGRITY_OFF ? t3312_unprotected(given, scene->ms->timers.t3312) : given;
}

void context_take_t3302(const scene_t *scene)
{
    scene->ms->timers.t3302 =
        t3302_given(scene->values->t3302, scene->values->common.whole, scene->integrity == INTEGRITY_OFF);
}

static int32_t ready_timer(const gmm_values_t *values, const request_values_t *asked)
{
    return asked ? ready_timer_given(values->request.ready_timer, asked->ready_timer) : values->request.ready_timer;
}

static void replace_registration(const scene_t *scene, int32_t signature, bool complete_due)
{
    subscriber_t *ms = scene->ms;
    const common_values_t *given = &scene->values->common;
    uint32_t held = ms->identity;
    if (!ms->unconfirmed) {
        ms->before = ms->now;
        ms->before.ptmsi = held;
    }
    ms->now = (registration_t){given->rai, given->ptmsi, signature};
    if (!given->ptmsi && given->whole)
        ms->now.ptmsi = held;
    ms->unconfirmed = complete_due;
    ms->registered_by = scene->event;
    ms->registering_host = scene->carrier->from.host;
    ms->core_node = scene->carrier->from.node;
    if (given->ptmsi && scene->carrier->naming != NAMED_BY_SOURCE)
        subscriber_allocate(ms, given->ptmsi, given->rai);
    if (scene->carrier->damaged || !given->whole)
        ms->now.signature = SIGNATURE_UNKNOWN;
    if (scene->carrier->damaged)
        ms->now.rai = 0;
}

void context_register(const scene_t *scene, const request_values_t *asked, bool complete_due)
{
    subscriber_t *ms = scene->ms;
    const gmm_values_t *values = scene->values;
    replace_registration(scene, values->common.signature, complete_due);
    ms->timers.t3312 = values->common.whole && !scene->carrier->damaged ? periodic_timer(scene, asked) : ABSENT;
    ms->timers.ready = ready_timer(values, asked);
    ms->standby_forced = values->answer.force_to_standby;
    context_take_t3302(scene);
    set_state(scene, MS_NORMAL_SERVICE);
}

void context_link_attach(const subscriber_t *ms, procedure_t *rejected)
{
    event_t *attach = ms->state_set_by;
    if (is_message(attach, ATTACH_ACCEPT))
        while (attach && !is_message(attach, ATTACH_REQUEST))
            attach = attach->earlier;
    if (!rejected || rejected->outcome != OUTCOME_REJECTED || !is_message(attach, ATTACH_REQUEST) ||
        attach->frame < rejected->response->frame || (rejected->attach && !rejected->attach_guessed))
        return;
    rejected->attach = attach;
    rejected->attach_guessed = false;
    attach->follows_reject = true;
    attach->procedure = rejected;
}

/* After #9 the MS has no identity left that the Reject shared. The same radio in the same cell, at once, is a good
 * guess, but not good enough to join the two subscribers. */
static void guess_rejection(const scene_t *scene)
{
    cell_t *cell = cell_of(scene->carrier->cell, scene->carrier->cell_id);
    procedure_t *rejected = cell ? cell->last_unidentified : NULL;
    if (!rejected || rejected->attach || subscriber_root(rejected->subscriber)->imsi || !scene->values->imsi ||
        rejected->asked.common.radio_access_digest != scene->values->common.radio_access_digest ||
        distance(rejected->response, scene->event) > latest_expiry(settings.t3311))
        return;
    context_link_attach(scene->ms, rejected);
    rejected->attach_guessed = true;
}

static void on_attach_request(scene_t *scene)
{
    subscriber_t *ms = scene->ms;
    subscriber_forget(ms);
    set_state(scene, MS_ATTACHING);
    ms->emergency = (scene->values->kind & KIND_MASK) == ATTACH_EMERGENCY;
    ms->sessions = NULL;
    ms->sequences[UPLINK] = ms->sequences[DOWNLINK] = ABSENT;
    ms->attach_values = wmem_memdup(wmem_file_scope(), &scene->values->request, sizeof scene->values->request);
    context_link_attach(ms, ms->procedure);
    if (!scene->event->follows_reject)
        guess_rejection(scene);
    procedure_supersede(scene, "the MS attaches instead", "4.7.5.1.5");
}

static void on_attach_accept(scene_t *scene)
{
    const gmm_values_t *values = scene->values;
    context_register(scene, scene->ms->attach_values, values->common.ptmsi || values->answer.gives_tmsi);
    if (scene->ms->procedure && !procedure_is_pending(scene->ms->procedure))
        scene->ms->procedure->superseded = true;
}

static void on_complete(scene_t *scene)
{
    subscriber_confirm(scene->ms);
}

static void on_refusal(scene_t *scene)
{
    const reject_cause_t *cause = reject_cause(scene->values->answer.cause);
    if (scene->event->type == ATTACH_REJECT || (cause->state == MS_DEREGISTERED && cause->certain))
        set_state(scene, MS_DEREGISTERED);
}

/* 4.7.5.1.5 g and k, 4.7.5.1.6 e */
static void on_detach_request(scene_t *scene)
{
    const gmm_values_t *values = scene->values;
    int type = values->kind & KIND_MASK;
    if (values->kind == ABSENT)
        return;
    bool uplink = scene->event->direction == UPLINK;
    bool sure = scene->carrier->naming != NAMED_BY_SOURCE || values->kind & DETACH_POWER_OFF ||
                values->common.usable & ~(IE_BIT(IE_KIND) | IE_BIT(IE_OTHER));
    bool gprs_stays = uplink ? type == DETACH_UPLINK_IMSI && !(values->kind & DETACH_POWER_OFF)
                             : type == DETACH_DOWNLINK_IMSI ||
                                   (type != DETACH_REATTACH_REQUIRED && values->answer.cause == CAUSE_IMSI_UNKNOWN);
    bool waits = uplink && !(values->kind & DETACH_POWER_OFF) && scene->ms->procedure &&
                 procedure_is_pending(scene->ms->procedure);
    if (gprs_stays || waits) {
        procedure_join(scene);
        return;
    }
    if (uplink)
        procedure_supersede(scene, "the MS detaches", "4.7.5.1.5 k");
    else
        procedure_supersede(scene, "the network detaches the MS", "4.7.5.1.5 g");
    /* Type 1 ends the GPRS attach in both directions. The others depend on a direction that a log may get wrong. */
    set_state(scene, sure || type == DETACH_UPLINK_GPRS ? MS_DEREGISTERED : MS_STATE_UNKNOWN);
    scene->ms->sessions = NULL;
}

static void on_reallocation(scene_t *scene)
{
    const common_values_t *given = &scene->values->common;
    if (scene->ms->procedure && !scene->ms->procedure->response && procedure_is_pending(scene->ms->procedure)) {
        procedure_join(scene); /* the MS ignores it (4.7.5.1.5 h) */
        return;
    }
    /* Unlike an Accept, it leaves a signature that it does not replace (4.7.6.2). */
    replace_registration(scene, given->signature == ABSENT ? scene->ms->now.signature : given->signature, true);
}

static void on_authentication_request(scene_t *scene)
{
    if (scene->values->kind != ABSENT && (scene->values->kind & KIND_MASK || scene->ms->cipher))
        subscriber_cipher(scene->ms)->algorithm = scene->values->kind & KIND_MASK;
    scene->ms->gsm_authenticated = scene->values->common.whole && !has_ie(&scene->values->common, IE_AUTN);
    procedure_join(scene);
}

static void on_authentication_reject(scene_t *scene)
{
    procedure_supersede(scene, "the network rejects the authentication", "4.7.7.5");
    set_state(scene, MS_DEREGISTERED);
}

static void on_common_procedure(scene_t *scene)
{
    procedure_join(scene);
}

void context_on_message(scene_t *scene)
{
    static void (*const handlers[GMM_TYPE_COUNT])(scene_t *) = {
        [ATTACH_REQUEST] = on_attach_request,
        [ATTACH_ACCEPT] = on_attach_accept,
        [ATTACH_COMPLETE] = on_complete,
        [ATTACH_REJECT] = on_refusal,
        [SERVICE_REJECT] = on_refusal,
        [DETACH_REQUEST] = on_detach_request,
        [REALLOCATION_COMMAND] = on_reallocation,
        [REALLOCATION_COMPLETE] = on_complete,
        [AUTHENTICATION_REQUEST] = on_authentication_request,
        [AUTHENTICATION_RESPONSE] = on_common_procedure,
        [AUTHENTICATION_FAILURE] = on_common_procedure,
        [AUTHENTICATION_REJECT] = on_authentication_reject,
        [IDENTITY_REQUEST] = on_common_procedure,
        [IDENTITY_RESPONSE] = on_common_procedure,
        [GMM_STATUS] = on_common_procedure,
    };
    if (handlers[scene->event->type])
        handlers[scene->event->type](scene);
}

void context_on_session(subscriber_t *ms, const session_values_t *values)
{
    if (!ms->sessions)
        ms->sessions = wmem_new0(wmem_file_scope(), sessions_t);
    sessions_t *sessions = ms->sessions;
    for (unsigned nsapi = 0; nsapi < G_N_ELEMENTS(sessions->transactions); nsapi++) {
        bool requested = values->step == SESSION_REQUESTED && nsapi == values->nsapi;
        if (!requested && sessions->transactions[nsapi] != values->transaction + 1)
            continue;
        bool negotiated = values->step == SESSION_NEGOTIATED;
        sessions->transactions[nsapi] = requested || negotiated ? (uint8_t)(values->transaction + 1) : 0;
        sessions->acknowledged &= (uint16_t) ~(1U << nsapi);
        sessions->acknowledged |= (uint16_t)((negotiated && is_acknowledged_llc(values->reliability_class)) << nsapi);
    }
}

/* A ciphered frame from the network may be any Accept, reallocation, detach or change of QoS. */
void context_on_ciphered(const scene_t *scene)
{
    if (scene->event->direction != DOWNLINK)
        return;
    subscriber_forget(scene->ms);
    scene->ms->sessions = NULL;
}
