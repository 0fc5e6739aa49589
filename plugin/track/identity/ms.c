#include "track/identity/ms.h"

#include "base/lasting.h"
#include "base/numbered.h"
#include "carrier/llc.h"

static wmem_map_t *by_imsi, *by_imei;
static ms_t *newest;

static const extras_t no_extras = {.attach_request = NO_NUMBER};

static extras_t *own_extras(ms_t *ms)
{
    if (ms->extras == &no_extras)
        ms->extras = lasting_copy(&no_extras, sizeof no_extras);
    return (extras_t *)ms->extras;
}

static uint32_t seconds_now(void)
{
    return (uint32_t)(clock_now() / SECOND);
}

void ms_start(void)
{
    newest = NULL;
    by_imsi = map_by_number(lasting_scope());
    by_imei = map_by_number(lasting_scope());
}

ms_t *ms_new(void)
{
    ms_t *ms = lasting_alloc(sizeof *ms);
    *ms = (ms_t){
        .own = subscriber_next(),
        .older = newest,
        .registration = REGISTRATION_UNKNOWN,
        .procedure = NO_NUMBER,
        .last_event = NO_NUMBER,
        .extras = &no_extras,
        .last_needed = seconds_now(),
        .sequence = NO_SEQUENCE,
    };
    newest = ms;
    return ms;
}

/* Every subscriber is the first member of an MS. */
static subscriber_t *writable_subscriber(ms_t *ms)
{
    return (subscriber_t *)ms_subscriber(ms);
}

ms_t *ms_of(const subscriber_t *subscriber)
{
    return ms_root((ms_t *)subscriber);
}

ms_t *ms_new_beside(ms_t *ms, bool takes_procedure)
{
    ms_t *other = ms_new();
    other->location = ms->location;
    other->identity = ms->identity;
    if (takes_procedure) {
        other->procedure = ms->procedure;
        ms->procedure = NO_NUMBER;
        subscriber_hear(&other->own, ms_subscriber(ms)->heard);
    }
    return other;
}

void ms_merge(ms_t *ms, ms_t *absorbed)
{
    subscriber_merge(writable_subscriber(ms), writable_subscriber(absorbed));
    absorbed->merged_into = ms;
    absorbed->last_needed = ms->last_needed = seconds_now();
    if (ms->procedure == NO_NUMBER) {
        ms->procedure = absorbed->procedure;
        if (absorbed->extras->settled)
            own_extras(ms)->settled = g_steal_pointer(&own_extras(absorbed)->settled);
    }
    if (ms->last_event == NO_NUMBER || (absorbed->last_event != NO_NUMBER && absorbed->last_event > ms->last_event))
        ms->last_event = absorbed->last_event;
    if (absorbed->extras->last_transfer > ms->extras->last_transfer)
        own_extras(ms)->last_transfer = absorbed->extras->last_transfer;
    if (!ms->extras->cipher && absorbed->extras->cipher)
        own_extras(ms)->cipher = g_steal_pointer(&own_extras(absorbed)->cipher);
    if (!ms->extras->pdp_contexts && absorbed->extras->pdp_contexts)
        own_extras(ms)->pdp_contexts = g_steal_pointer(&own_extras(absorbed)->pdp_contexts);
}

ms_t *ms_root(ms_t *ms)
{
    while (ms && ms->merged_into) {
        if (ms->merged_into->merged_into)
            ms->merged_into = ms->merged_into->merged_into;
        ms = ms->merged_into;
    }
    return ms;
}

ms_t *ms_by_imsi(imsi_t imsi)
{
    return imsi ? ms_root(wmem_map_lookup(by_imsi, &imsi)) : NULL;
}

void ms_set_imsi(ms_t *ms, imsi_t imsi)
{
    subscriber_set_imsi(writable_subscriber(ms), imsi);
    lasting_insert(by_imsi, imsi, ms);
}

adoption_t ms_before_adoption(const ms_t *ms, imsi_t imsi)
{
    ms_t *owner = ms_by_imsi(imsi);
    const subscriber_t *own = ms_subscriber(ms);
    const subscriber_t *owners = owner ? ms_subscriber(owner) : own;
    return (adoption_t){owner, own->number > owners->number ? own : owners, owner ? owner->extras->cipher : NULL,
                        owners->imei, own->imei};
}

void ms_undo_adoption(ms_t *ms, const adoption_t *adoption)
{
    imsi_t imsi = ms_imsi(ms);
    ms_t *owner = adoption->owner;
    lasting_insert(by_imsi, imsi, owner);
    if (owner) {
        owner->merged_into = NULL;
        subscriber_detach((subscriber_t *)adoption->younger);
        subscriber_reset(writable_subscriber(owner), imsi, adoption->owners_imei);
    }
    subscriber_reset(writable_subscriber(ms), 0, adoption->own_imei);
    if (owner && ms->extras->cipher && adoption->owners_cipher == ms->extras->cipher)
        own_extras(owner)->cipher = g_steal_pointer(&own_extras(ms)->cipher);
    ms_forget_pdp_contexts(ms);
}

ms_t *ms_by_imei(imei_t imei)
{
    uint64_t serial = imei_serial(imei);
    return imei ? ms_root(wmem_map_lookup(by_imei, &serial)) : NULL;
}

void ms_set_imei(ms_t *ms, imei_t imei)
{
    if (!imei)
        return;
    subscriber_set_imei(writable_subscriber(ms), imei);
    lasting_insert(by_imei, imei_serial(imei), ms);
}

void ms_set_procedure(ms_t *ms, const procedure_t *procedure)
{
    ms->procedure = procedure->number;
    if (ms->extras->settled)
        wmem_free(lasting_scope(), g_steal_pointer(&own_extras(ms)->settled));
}

void ms_set_transfer(ms_t *ms, const procedure_t *procedure)
{
    own_extras(ms)->last_transfer = procedure->number;
}

void ms_keep_settled(ms_t *ms, past_attempt_t attempt)
{
    own_extras(ms)->settled = wmem_memdup(lasting_scope(), &attempt, sizeof attempt);
}

void ms_supersede_settled(ms_t *ms)
{
    if (ms->extras->settled)
        ms->extras->settled->superseded = true;
}

void ms_set_former_self(ms_t *ms, ms_t *other)
{
    own_extras(ms)->former_self = other;
}

void ms_take_new_identity(ms_t *ms)
{
    ms->generation++;
    ms->identity = ms->registration.now.ptmsi;
}

void ms_take_attach_request(const pdu_t *pdu)
{
    ms_t *ms = pdu->ms;
    own_extras(ms)->attach_request = pdu->number;
    ms->attach_seen = true;
    own_extras(ms)->attach_ready_timer = pdu->values->request.ready_timer;
    ms->attach_extended_timer = pdu->values->request.extended_timer;
    ms_forget_pdp_contexts(ms);
    sequence_reset(&ms->sequence);
}

void ms_take_nodes(ms_t *ms, const carrier_t *carrier, direction_t direction)
{
    ms->location.radio_node = direction == UPLINK ? carrier->from.node : carrier->to.node;
    ms->location.core_node = direction == UPLINK ? carrier->to.node : carrier->from.node;
}

void ms_take_message(const pdu_t *pdu)
{
    ms_t *ms = pdu->ms;
    const carrier_t *carrier = pdu->carrier;
    direction_t direction = pdu->event->direction;
    ms->last_event = pdu->number;
    if (direction != DIRECTION_UNKNOWN) {
        subscriber_hear(writable_subscriber(ms), 1 << direction);
        ms_take_nodes(ms, carrier, direction);
    }
    if (carrier->access)
        ms->location.access = carrier->access;
    ms_take_frame(ms, carrier, pdu->event->link);
    if (is_message(pdu->event, RAU_REQUEST))
        ms->signs = 0;
    else if (direction == UPLINK || is_message(pdu->event, RAU_ACCEPT) ||
             (is_message(pdu->event, RAU_REJECT) && pdu->values->answer.cause == CAUSE_CONGESTION))
        ms_take_contact(ms);
    if (pdu->identity)
        ms->identity = pdu->identity;
    ms_set_imei(ms, pdu->values->imei);
}

void ms_take_frame(ms_t *ms, const carrier_t *carrier, const link_t *link)
{
    location_t *location = &ms->location;
    if (carrier->cell && location->cell && (carrier->cell != location->cell || carrier->cell_id != location->cell_id))
        ms->signs |= SIGN_CELL_CHANGED;
    if (carrier->cell) {
        location->cell = carrier->cell;
        location->cell_id = (uint16_t)carrier->cell_id;
    }
    ms->last_needed = seconds_now();
    location->link = link;
    location->bvci = carrier->bvci;
    if (carrier->direction == DOWNLINK)
        ms->last_downlink = moment_now().turn;
    else if (carrier->in_llc && carrier->llc_purpose != LLC_FOR_CELL_UPDATE)
        ms->ready_since = seconds_now();
    sequence_advance(&ms->sequence, carrier);
}

void ms_take_contact(ms_t *ms)
{
    ms->last_contact = moment_now();
}

void ms_forget_ready_timer(ms_t *ms)
{
    ms->ready_since = 0;
}

void ms_add_sign(ms_t *ms, unsigned sign)
{
    ms->signs |= sign;
}

void ms_forget_pdp_contexts(ms_t *ms)
{
    if (ms->extras->pdp_contexts)
        wmem_free(lasting_scope(), g_steal_pointer(&own_extras(ms)->pdp_contexts));
}

cipher_t *ms_cipher(ms_t *ms)
{
    if (!ms->extras->cipher)
        own_extras(ms)->cipher = wmem_memdup(lasting_scope(), &CIPHER_UNKNOWN, sizeof(cipher_t));
    return ms->extras->cipher;
}

expectation_t *ms_expectation(ms_t *ms)
{
    if (!ms->extras->expectation)
        own_extras(ms)->expectation = wmem_new0(lasting_scope(), expectation_t);
    return ms->extras->expectation;
}

standing_t *ms_standing(ms_t *ms)
{
    if (!ms->extras->standing)
        own_extras(ms)->standing = wmem_new0(lasting_scope(), standing_t);
    return ms->extras->standing;
}

pdp_contexts_t *ms_pdp_contexts(ms_t *ms)
{
    if (!ms->extras->pdp_contexts)
        own_extras(ms)->pdp_contexts = wmem_new0(lasting_scope(), pdp_contexts_t);
    return ms->extras->pdp_contexts;
}

void ms_need(const subscriber_t *subscriber)
{
    if (subscriber)
        ((ms_t *)subscriber)->last_needed = ms_of(subscriber)->last_needed = seconds_now();
}

static nanos_t idle_time(const ms_t *ms)
{
    return ABS((int64_t)seconds_now() - ms->last_needed) * SECOND;
}

ms_t *ms_heir(ms_t *ms)
{
    while (ms && ms->doomed)
        ms = ms->merged_into;
    return ms;
}

/* A merge may be undone while its update lasts. Of the parts, that with the subscriber's number must stay. */
void ms_doom(nanos_t silence)
{
    for (ms_t *ms = newest; ms; ms = ms->older) {
        const ms_t *root = ms;
        while (root->merged_into)
            root = root->merged_into;
        ms->doomed =
            idle_time(root) > silence || (ms != root && ms->own.merged_into && idle_time(ms) > 2 * LONGEST_UPDATE);
    }
    for (ms_t *ms = newest; ms; ms = ms->older) {
        ms->merged_into = ms_heir(ms->merged_into);
        if (ms->extras->former_self && ms->extras->former_self->doomed)
            ms_set_former_self(ms, NULL);
        while (!ms->doomed && ms->own.merged_into && ((const ms_t *)ms->own.merged_into)->doomed)
            subscriber_skip_merge(&ms->own);
    }
}

static bool has_heir(void *ms)
{
    return ms_heir(ms) != NULL;
}

static void index_heir(void *key, void *ms, void *map)
{
    wmem_map_insert(map, key, ms_heir(ms));
}

static void ms_free(ms_t *ms)
{
    instructions_forget(&ms->instructions);
    ms_forget_pdp_contexts(ms);
    if (ms->extras->cipher)
        wmem_free(lasting_scope(), ms->extras->cipher->spares);
    wmem_free(lasting_scope(), ms->extras->cipher);
    wmem_free(lasting_scope(), ms->extras->expectation);
    wmem_free(lasting_scope(), ms->extras->standing);
    wmem_free(lasting_scope(), ms->extras->settled);
    if (ms->extras != &no_extras)
        lasting_free(ms->extras, sizeof no_extras);
    lasting_free(ms, sizeof *ms);
}

void ms_free_doomed(void (*on_settled)(const subscriber_t *subscriber))
{
    wmem_map_t *const indexes[] = {by_imsi, by_imei};
    for (size_t i = 0; i < G_N_ELEMENTS(indexes); i++) {
        lasting_sweep(indexes[i], has_heir, lasting_drop_key);
        wmem_map_foreach(indexes[i], index_heir, indexes[i]);
    }
    for (ms_t **place = &newest; *place;) {
        ms_t *ms = *place;
        if (!ms->doomed) {
            place = &ms->older;
            continue;
        }
        *place = ms->older;
        on_settled(&ms->own);
        ms_free(ms);
    }
}
