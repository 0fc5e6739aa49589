#include "track/state/common_procedures.h"

#include "facts/outcome.h"
#include "track/identity/temporary_ids.h"
#include "track/state/registration.h"
#include "track/update/update.h"

void reallocation_on_command(const pdu_t *pdu)
{
    const procedure_t *procedure = ms_procedure(pdu->ms);
    if (procedure_is_pending(procedure) && !procedure->response) {
        update_join(pdu);                  /* the MS ignores it (4.7.5.1.5 h) */
        temporary_id_take_allocation(pdu); /* or does not, and goes by the new identity */
        return;
    }
    registration_take_reallocation(&pdu->ms->registration, pdu, pdu->ms->identity);
    temporary_id_take_allocation(pdu);
}

void reallocation_on_complete(const pdu_t *pdu)
{
    if (pdu->ms->registration.state == MS_ATTACHING) /* the capture lacks the Attach Accept */
        registration_forget(&pdu->ms->registration);
    temporary_id_confirm(pdu->ms);
    if (pdu->event->type == REALLOCATION_COMPLETE)
        update_join_reply(pdu, REALLOCATION_COMMAND);
}

void authentication_on_request(const pdu_t *pdu)
{
    int kind = pdu->values->kind;
    if (kind != ABSENT && (kind & KIND_MASK || pdu->ms->extras->cipher))
        cipher_take_algorithm(ms_cipher(pdu->ms), kind & KIND_MASK);
    registration_take_challenge(&pdu->ms->registration, pdu);
    authentication_on_step(pdu);
}

void authentication_on_step(const pdu_t *pdu)
{
    expectation_t *expectation = pdu->ms->extras->expectation;
    if (expectation && pdu->event->type == AUTHENTICATION_REQUEST)
        expectation_take_challenge(expectation, pdu->values->authentication);
    if (expectation && pdu->event->type == AUTHENTICATION_RESPONSE && pdu->values->common.whole)
        event_set_response(pdu->event, expectation_check(expectation, pdu->values->authentication));
    instructions_take_authentication(&pdu->ms->instructions, pdu);
    update_join(pdu);
}

void authentication_on_reject(const pdu_t *pdu)
{
    update_supersede(pdu);
    registration_set_state(&pdu->ms->registration, pdu, MS_DEREGISTERED);
}
