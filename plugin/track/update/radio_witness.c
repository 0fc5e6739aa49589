#include "track/update/radio_witness.h"

#include "facts/capture.h"
#include "track/identity/identify.h"
#include "track/recent.h"

/* A BSS may keep a frame for its PDU lifetime, and the two taps' clocks may differ. */
#define LONGEST_WAY (12 * SECOND)

static enum {
    RADIO_ALONE,
    RADIO_JUST_JOINED,
    RADIO_BESIDE_GB
} role;
static recent_t on_air;      /* the times of the messages, by TLLI and digest */
static nanos_t last_unknown; /* a downlink block that may have been any MS's */
static nanos_t last_downlink;

void radio_witness_forget(void)
{
    role = RADIO_ALONE;
}

void radio_witness_start(void)
{
    on_air = recent_new(LONGEST_WAY);
    last_unknown = last_downlink = 0;
}

bool is_only_witness(const carrier_t *carrier)
{
    return role != RADIO_ALONE && is_on_air(carrier);
}

bool radio_witness_is_news(void)
{
    bool is_news = role == RADIO_JUST_JOINED;
    role = is_news ? RADIO_BESIDE_GB : role;
    return is_news;
}

static uint64_t key_of(const event_t *event)
{
    return recent_key(0, tlli_key(event->tlli), event->digest);
}

/* `event` is the one on Gb. */
static void take_match(const event_t *event)
{
    procedure_t *procedure = event->procedure ? procedure_at(event->procedure->number) : NULL;
    role = role == RADIO_ALONE ? RADIO_JUST_JOINED : role;
    if (is_message(event, RAU_REQUEST))
        capture_count(COUNT_REQUESTS_ON_BOTH);
    if (!procedure)
        return;
    if (event->part == PART_ANSWER || event->part == PART_REPEATED_ANSWER)
        procedure_observe(procedure, SEEN_ANSWER_ON_AIR);
    if (event->part != PART_REPEATED_REQUEST || !procedure->response)
        return;
    procedure_observe(procedure, SEEN_REPEAT_ON_AIR);
    if (last_unknown >= at_least(procedure->response->at.time) ||
        last_downlink < procedure->request->at.time - LONGEST_WAY)
        procedure_observe(procedure, SEEN_BLOCKS_FOR_MS);
}

static procedure_t *procedure_of(const carrier_t *carrier)
{
    const ms_t *ms = carrier->naming == NAMED_BY_TLLI ? identify_by_carrier(carrier) : NULL;
    return ms ? ms_procedure(ms) : NULL;
}

const event_t *radio_witness_take_air(const carrier_t *carrier, const event_t *draft)
{
    procedure_t *procedure = procedure_of(carrier);
    const event_t *original = NULL;
    if (role != RADIO_ALONE && is_message(draft, RAU_REQUEST))
        capture_count(COUNT_REQUESTS_ON_AIR);
    if (role != RADIO_ALONE && is_message(draft, RAU_COMPLETE) && procedure && procedure->response)
        procedure_observe(procedure, SEEN_COMPLETE_ON_AIR);
    *(nanos_t *)recent_add(&on_air, key_of(draft), sizeof(nanos_t)) = draft->at.time;
    for (const event_t *event = procedure ? procedure->first : NULL; event; event = event->next_in_procedure)
        if (event->digest == draft->digest && event->has_tlli && !is_from_radio(event) && !is_duplicate(event) &&
            distance(event->at, draft->at) <= LONGEST_WAY)
            original = event;
    if (original)
        take_match(original);
    return original;
}

void radio_witness_take_gb(const pdu_t *pdu)
{
    if (recent_is_empty(&on_air) || !pdu->event->has_tlli || is_on_air(pdu->carrier))
        return;
    const nanos_t *time = recent_find(&on_air, key_of(pdu->event));
    if (time && ABS(pdu->event->at.time - *time) <= LONGEST_WAY)
        take_match(pdu->event);
}

void radio_witness_take_news(const carrier_t *carrier, radio_news_t news)
{
    if (news >= RADIO_UNOWNED)
        capture_count(news == RADIO_UNREAD ? COUNT_UNREAD_BLOCKS : COUNT_UNOWNED_BLOCKS);
    if (carrier->direction == DOWNLINK) {
        last_downlink = clock_now();
        last_unknown = news >= RADIO_UNOWNED ? clock_now() : last_unknown;
    }
    procedure_t *procedure = news == RADIO_TO_MS || news == RADIO_ACKNOWLEDGED ? procedure_of(carrier) : NULL;
    if (!procedure || !procedure->response)
        return;
    if (news == RADIO_TO_MS)
        procedure_observe(procedure, SEEN_BLOCKS_FOR_MS);
    else if (has_seen(procedure, SEEN_BLOCKS_FOR_MS))
        procedure_observe(procedure, SEEN_BLOCKS_ACKNOWLEDGED);
}
