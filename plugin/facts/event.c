#include "facts/event.h"

#include "base/lasting.h"
#include "spec/core_network.h"

static const remarks_t no_remarks;

/* In both, the list comes last. */
static size_t place_of_npdus(const event_t *event)
{
    return event->type == RAU_COMPLETE ? offsetof(complete_values_t, npdu) : offsetof(answer_values_t, npdu);
}

static size_t size_of_values(const event_t *event)
{
    static const size_t by_type[GMM_TYPE_COUNT] = {
        [RAU_REQUEST] = sizeof(request_values_t),     [RAU_ACCEPT] = sizeof(answer_values_t),
        [RAU_COMPLETE] = sizeof(complete_values_t),   [RAU_REJECT] = sizeof(answer_values_t),
        [DETACH_REQUEST] = sizeof(other_values_t),    [AUTHENTICATION_FAILURE] = sizeof(other_values_t),
        [IDENTITY_RESPONSE] = sizeof(other_values_t),
    };
    if (event->kind == EVENT_LEG)
        return event->type == STEP_CONTEXT_REQUEST ? sizeof(context_request_t) : sizeof(leg_values_t);
    if (event->kind == EVENT_NOTICE)
        return sizeof(other_values_t);
    if (event->is_bare)
        return 0;
    if (event->lacks_npdus)
        return place_of_npdus(event);
    return event->kind == EVENT_GMM ? by_type[event->type] : 0;
}

static size_t size_before_copy(const event_t *event)
{
    return size_of_values(event) + (event->is_shifted ? sizeof(nanos_t) : 0);
}

static size_t size_of(const event_t *event)
{
    return sizeof *event + size_before_copy(event) + (event->has_copy ? event->octets.captured : 0);
}

event_t *event_new(const event_t *draft, const void *values, const uint8_t *octets)
{
    const common_values_t *common = values; /* of an RAU message */
    event_t head = *draft;
    head.has_copy = octets != NULL;
    head.is_shifted = draft->at.frame == moment_now().frame && clock_shift() != 0;
    head.lacks_npdus = is_update(draft) && draft->type != RAU_REQUEST && !(common->seen & IE_BIT(IE_NPDU));
    head.is_bare = is_message(draft, RAU_COMPLETE) && common->whole && !common->seen;
    head.remarks = draft->remarks ? lasting_copy(draft->remarks, sizeof no_remarks) : &no_remarks;
    event_t *event = lasting_alloc(size_of(&head));
    *event = head;
    memcpy(event->values, values, size_of_values(event));
    if (event->is_shifted)
        memcpy((char *)event->values + size_of_values(event), &(nanos_t){event->at.time - clock_shift()},
               sizeof(nanos_t));
    if (octets)
        memcpy((uint8_t *)event_copy(event), octets, event->octets.captured);
    return event;
}

const event_t *event_sketch(wmem_allocator_t *scope, const event_t *draft, const void *values)
{
    event_t *event = wmem_alloc(scope, size_of(draft));
    *event = *draft;
    event->is_sketch = true;
    memcpy(event->values, values, size_of_values(event));
    return event;
}

nanos_t event_stamp(const event_t *event)
{
    nanos_t stamp = event->at.time;
    if (event->is_shifted)
        memcpy(&stamp, (const char *)event->values + size_of_values(event), sizeof stamp);
    return stamp;
}

void event_free(const event_t *event)
{
    if (event->remarks != &no_remarks) {
        wmem_free(lasting_scope(), (void *)event->remarks->flaws);
        lasting_free(event->remarks, sizeof no_remarks);
    }
    lasting_free(event, size_of(event));
}

const uint8_t *event_copy(const event_t *event)
{
    return event->has_copy ? (const uint8_t *)event->values + size_before_copy(event) : NULL;
}

const common_values_t *event_common(const event_t *event)
{
    static const common_values_t bare = {.signature = ABSENT, .release = RELEASE_97, .whole = true};
    return event->is_bare ? &bare : &event->values->common;
}

const npdu_list_t *event_npdus(const event_t *event)
{
    return event->lacks_npdus ? &no_values.answer.npdu
                              : (const npdu_list_t *)((const char *)event->values + place_of_npdus(event));
}

static remarks_t *own_remarks(event_t *event)
{
    if (event->remarks == &no_remarks)
        event->remarks = lasting_copy(&no_remarks, sizeof no_remarks);
    return (remarks_t *)event->remarks;
}

void event_join(event_t *event, const procedure_t *procedure, const event_t *last)
{
    event->procedure = procedure;
    event->next_in_procedure = NULL;
    while (last && last->next_in_procedure)
        last = last->next_in_procedure;
    if (last)
        ((event_t *)last)->next_in_procedure = event;
}

void event_set_part(event_t *event, part_t part)
{
    event->part = (uint8_t)part;
}

void event_set_original(event_t *event, const event_t *original)
{
    event->part = PART_DUPLICATE;
    own_remarks(event)->original_frame = original->at.frame;
    ((event_t *)original)->is_seen_again = true;
}

void event_set_repetition(event_t *event, repetition_t repetition)
{
    own_remarks(event)->repetition = repetition;
}

void event_set_handed_back(event_t *event, const char *sgsn, bool refuses)
{
    event->part = PART_HANDED_BACK;
    own_remarks(event)->handed_back_by = sgsn;
    own_remarks(event)->refuses = refuses;
}

void event_set_other_holder(event_t *event, uint32_t frame)
{
    own_remarks(event)->other_holder_frame = frame;
}

void event_set_reject(event_t *event, uint32_t frame)
{
    own_remarks(event)->reject_frame = frame;
}

void event_set_sequence_restart(event_t *event, int sequence_before)
{
    own_remarks(event)->restarts_sequence = true;
    own_remarks(event)->sequence_before = (int16_t)sequence_before;
}

void event_set_response(event_t *event, response_t response)
{
    event->response = response;
}

void event_set_logged(event_t *event, bool is_logged)
{
    event->is_logged = is_logged;
}

void event_drop(event_t *event)
{
    event->dropped = true;
}
