#include "track/state/registration.h"

#include "base/settings.h"
#include "ie/timers.h"

void registration_set_state(registration_t *registration, const pdu_t *pdu, ms_state_t state)
{
    registration->state = state;
    registration->detach_may_abort = state == MS_DETACHING;
    registration->state_changed = pdu->event->at;
    registration->state_changed_by = pdu->event->type;
}

/* Where the MS may hold either of two allocations, only what they share is known. */
static allocation_t presumably_held(const registration_t *registration, uint32_t ptmsi)
{
    const allocation_t *now = registration->holds_guti ? &registration->before : &registration->now;
    const allocation_t *other = registration->unconfirmed ? &registration->before : now;
    return (allocation_t){now->rai == other->rai ? now->rai : 0, ptmsi,
                          now->signature == other->signature ? now->signature : SIGNATURE_UNKNOWN};
}

static void allocate(registration_t *registration, const pdu_t *pdu, allocation_t held, int32_t signature,
                     bool complete_due)
{
    const common_values_t *given = &pdu->values->common;
    bool damaged = pdu->carrier->damaged;
    registration->before = held.rai ? held : presumably_held(registration, held.ptmsi);
    registration->now = (allocation_t){
        .rai = damaged ? 0 : given->rai,
        .ptmsi = !given->ptmsi && given->whole ? held.ptmsi : given->ptmsi,
        .signature = damaged || !given->whole ? SIGNATURE_UNKNOWN : signature,
    };
    registration->unconfirmed = true;
    registration->awaits_complete = complete_due;
    registration->signature_spent = registration->holds_guti = false;
    registration->allocated = pdu->event->at;
    registration->allocated_by = pdu->event->type;
    registration->access = pdu->event->access;
    registration->allocating_host = pdu->carrier->from.host;
}

static void take_t3302(registration_t *registration, const pdu_t *pdu)
{
    registration->timers.t3302 =
        t3302_given(pdu->values->t3302, pdu->values->common.whole, pdu->event->integrity == INTEGRITY_OFF);
}

static int32_t periodic_timer(const registration_t *registration, const pdu_t *pdu, const request_values_t *asked)
{
    const gmm_values_t *values = pdu->values;
    if (!values->common.whole || pdu->carrier->damaged)
        return ABSENT;
    int32_t extended = values->t3312_extended == ABSENT
                           ? ABSENT
                           : timer3_seconds((unsigned)values->t3312_extended, counts_as_protected(pdu->event));
    int32_t given = t3312_given(values->answer.t3312, extended, asked && asked->extended_timer);
    return pdu->event->integrity == INTEGRITY_OFF ? t3312_unprotected(given, registration->timers.t3312) : given;
}

void registration_take_accept(registration_t *registration, const pdu_t *pdu, allocation_t held,
                              const request_values_t *asked, bool complete_due)
{
    int32_t ready = pdu->values->request.ready_timer;
    allocate(registration, pdu, held, pdu->values->common.signature, complete_due);
    registration->timers.t3312 = periodic_timer(registration, pdu, asked);
    registration->timers.ready = asked ? ready_timer_given(ready, asked->ready_timer) : ready;
    registration->standby_forced = pdu->values->answer.force_to_standby;
    take_t3302(registration, pdu);
    registration_set_state(registration, pdu, MS_NORMAL_SERVICE);
}

void registration_take_rival(registration_t *registration, const pdu_t *pdu)
{
    const common_values_t *given = &pdu->values->common;
    if (given->rai != registration->now.rai || given->signature != registration->now.signature) {
        registration_forget(registration);
        return;
    }
    registration->now.ptmsi = 0;
    registration->timers = (timers_t){ABSENT, ABSENT, ABSENT};
}

void registration_take_reject(registration_t *registration, const pdu_t *pdu, ms_state_t state)
{
    take_t3302(registration, pdu);
    registration_set_state(registration, pdu, state);
}

/* Unlike an Accept, it leaves a signature that it does not replace (4.7.6.2). */
void registration_take_reallocation(registration_t *registration, const pdu_t *pdu, uint32_t held)
{
    int32_t given = pdu->values->common.signature;
    allocate(registration, pdu, (allocation_t){.ptmsi = held}, given == ABSENT ? registration->now.signature : given,
             true);
}

static allocation_t mapping_of(guti_t guti)
{
    return (allocation_t){guti.mme, guti_ptmsi(guti), guti_signature(guti)};
}

/* The log may hide the answer, so a GUTI is known only once that is seen. */
void registration_take_emm_request(registration_t *registration, guti_t offered)
{
    registration_forget(registration);
    if (lac_is_mme_group(rai_lac(offered.mme))) /* and so is not itself mapped from a P-TMSI */
        registration->before = mapping_of(offered);
}

void registration_take_guti(registration_t *registration, guti_t guti, moment_t at)
{
    allocation_t mapping = registration->holds_guti ? registration->now : registration->before;
    if (guti.mme)
        mapping = mapping_of(guti);
    else if (!registration->holds_guti && registration->now.rai)
        mapping.rai = 0;
    registration_forget(registration);
    if (!mapping.rai)
        return;
    registration->now = mapping;
    registration->allocated = at;
    registration->holds_guti = true;
}

void registration_take_attach_request(registration_t *registration, const pdu_t *pdu)
{
    /* An Attach Accept that crosses it stands. */
    if (registration->allocated_by != ATTACH_ACCEPT || !may_coincide(registration->allocated, pdu->event->at)) {
        registration_forget(registration);
        registration_set_state(registration, pdu, MS_ATTACHING);
    }
    registration->emergency = (pdu->values->kind & KIND_MASK) == ATTACH_EMERGENCY;
}

void registration_take_challenge(registration_t *registration, const pdu_t *pdu)
{
    registration->gsm_authenticated = pdu->values->common.whole && !has_ie(&pdu->values->common, IE_AUTN);
}

void registration_take_detach_accept(registration_t *registration)
{
    if (registration->state == MS_DETACHING || registration->state == MS_TOLD_TO_DETACH)
        registration->state = MS_DEREGISTERED;
}

void registration_spend_signature(registration_t *registration)
{
    registration->signature_spent = true;
}

static bool shows_allocation(const registration_t *registration, const pdu_t *pdu)
{
    const allocation_t *now = &registration->now;
    const allocation_t *earlier = &registration->before;
    const common_values_t *sent = &pdu->values->common;
    /* Only a registered MS updates, so it has had its Attach Accept. */
    return registration->allocated_by == ATTACH_ACCEPT ||
           (pdu->identity && pdu->identity == now->ptmsi && now->ptmsi != earlier->ptmsi) ||
           (sent->rai == now->rai && earlier->rai && now->rai != earlier->rai);
}

void registration_take_request(registration_t *registration, const pdu_t *pdu, const past_attempt_t *last)
{
    bool by_last = last->response.frame && registration->allocated_by == RAU_ACCEPT &&
                   !before(last->last, registration->allocated) && last->outcome != OUTCOME_REJECTED;
    if (last->delivery == DELIVERY_MISSED && by_last) {
        const allocation_t held = registration->before;
        registration_forget(registration);
        registration->now = held;
    } else if ((last->delivery == DELIVERY_RECEIVED && by_last) || shows_allocation(registration, pdu)) {
        registration->unconfirmed = false;
    }
    /* T3322 is as long as T3350 (11.2.2). */
    bool detach_is_over = registration->state == MS_TOLD_TO_DETACH &&
                          distance(registration->state_changed, pdu->event->at) > latest_expiry(settings.t3350);
    if (detach_is_over || (last->delivery == DELIVERY_MISSED && registration->state_changed_by == RAU_REJECT))
        registration->state = MS_STATE_UNKNOWN;
}

void registration_replace(registration_t *registration, const registration_t *other)
{
    *registration = *other;
}

bool registration_confirm(registration_t *registration)
{
    bool news = registration->unconfirmed;
    registration->unconfirmed = registration->awaits_complete = false;
    return news;
}

void registration_forget(registration_t *registration)
{
    registration->now = registration->before = (allocation_t)ALLOCATION_UNKNOWN;
    registration->timers = (timers_t){ABSENT, ABSENT, ABSENT};
    registration->allocated = (moment_t){0};
    registration->allocated_by = 0;
    registration->allocating_host = NO_ADDRESS;
    registration->access = ACCESS_UNKNOWN;
    registration->state = MS_STATE_UNKNOWN;
    registration->unconfirmed = registration->awaits_complete = registration->holds_guti = false;
}
