#include "track/registration.h"

void registration_set_state(registration_t *registration, const pdu_t *pdu, ms_state_t state)
{
    registration->state = state;
    registration->state_changed = pdu->event->at;
    registration->state_changed_by = pdu->event->type;
}

static void allocate(registration_t *registration, const pdu_t *pdu, uint32_t held, int32_t signature,
                     bool complete_due)
{
    const common_values_t *given = &pdu->values->common;
    bool damaged = pdu->carrier->damaged;
    if (!registration->unconfirmed) {
        registration->before = registration->now;
        registration->before.ptmsi = held;
    }
    registration->now = (allocation_t){
        .rai = damaged ? 0 : given->rai,
        .ptmsi = !given->ptmsi && given->whole ? held : given->ptmsi,
        .signature = damaged || !given->whole ? SIGNATURE_UNKNOWN : signature,
    };
    registration->unconfirmed = complete_due;
    registration->allocated = pdu->event->at;
    registration->allocated_by = pdu->event->type;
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
    int32_t given = t3312_given(values->answer.t3312, values->t3312_extended, asked && asked->extended_timer);
    return pdu->event->integrity == INTEGRITY_OFF ? t3312_unprotected(given, registration->timers.t3312) : given;
}

void registration_take_accept(registration_t *registration, const pdu_t *pdu, uint32_t held,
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

void registration_take_reject(registration_t *registration, const pdu_t *pdu, ms_state_t state)
{
    take_t3302(registration, pdu);
    registration_set_state(registration, pdu, state);
}

/* Unlike an Accept, it leaves a signature that it does not replace (4.7.6.2). */
void registration_take_reallocation(registration_t *registration, const pdu_t *pdu, uint32_t held)
{
    int32_t given = pdu->values->common.signature;
    allocate(registration, pdu, held, given == ABSENT ? registration->now.signature : given, true);
}

void registration_take_attach_request(registration_t *registration, const pdu_t *pdu)
{
    registration_forget(registration);
    registration_set_state(registration, pdu, MS_ATTACHING);
    registration->emergency = (pdu->values->kind & KIND_MASK) == ATTACH_EMERGENCY;
}

void registration_take_challenge(registration_t *registration, const pdu_t *pdu)
{
    registration->gsm_authenticated = pdu->values->common.whole && !has_ie(&pdu->values->common, IE_AUTN);
}

bool registration_confirm(registration_t *registration)
{
    bool news = registration->unconfirmed;
    registration->unconfirmed = false;
    return news;
}

void registration_forget(registration_t *registration)
{
    registration->now = registration->before = (allocation_t)ALLOCATION_UNKNOWN;
    registration->timers = (timers_t){ABSENT, ABSENT, ABSENT};
    registration->allocated = (moment_t){0};
    registration->allocated_by = 0;
    registration->state = MS_STATE_UNKNOWN;
    registration->unconfirmed = false;
}
