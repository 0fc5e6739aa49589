#include "track/tracker.h"

#include "rules/rules.h"
#include "track/census.h"
#include "track/clock.h"
#include "track/connection.h"
#include "track/context.h"
#include "track/core.h"
#include "track/duplicates.h"
#include "track/events.h"
#include "track/places.h"
#include "track/procedure.h"
#include "track/subscriber.h"

void tracker_start(void)
{
    census = (census_t){0};
    clock_start();
    events_start();
    places_start();
    connections_start();
    subscribers_start();
    procedures_start();
    core_start();
}

subscriber_t *tracker_learn_imsi(subscriber_t *ms, imsi_t imsi)
{
    if (!imsi || ms->imsi == imsi)
        return ms;
    subscriber_t *owner = subscriber_by_imsi(imsi);
    if (ms->imsi) {
        /* Its temporary identity was given to another MS out of sight. */
        subscriber_t *mistaken = ms;
        ms = subscriber_create();
        ms->cell = mistaken->cell;
        ms->radio_node = mistaken->radio_node;
        ms->core_node = mistaken->core_node;
        ms->bvci = mistaken->bvci;
        ms->identity = mistaken->identity;
        procedure_hand_over(mistaken, ms);
        subscriber_allocate(ms, ms->identity, mistaken->now.rai);
    }
    if (owner) {
        context_link_attach(ms, owner->procedure);
        if (owner->procedure && (ms->procedure || ms->state == MS_ATTACHING))
            procedure_conclude(owner->procedure, NULL);
        subscriber_merge(ms, owner);
    }
    subscriber_set_imsi(ms, imsi);
    return ms;
}

static uint32_t identity_in(const carrier_t *carrier, const gmm_values_t *values, direction_t direction)
{
    if (carrier->naming == NAMED_BY_TLLI)
        return tlli_key(carrier->tlli);
    return values && direction == UPLINK ? values->common.ptmsi : 0;
}

subscriber_t *tracker_peek(const carrier_t *carrier)
{
    if (carrier->naming != NAMED_BY_TLLI) {
        const connection_t *connection = connection_find(carrier);
        return connection ? subscriber_root(connection->subscriber) : NULL;
    }
    event_t moment = {.stamp = clock_now(), .kind = EVENT_UNREADABLE};
    const scene_t scene = {.event = &moment, .carrier = carrier, .identity = tlli_key(carrier->tlli)};
    subscriber_t *ms = subscriber_by_identity(&scene);
    return ms ? ms : subscriber_by_imsi(carrier->imsi);
}

static subscriber_t *identify(const scene_t *scene, const connection_t *connection)
{
    imsi_t imsi = scene->values && scene->values->imsi ? scene->values->imsi : scene->carrier->imsi;
    subscriber_t *ms = connection ? subscriber_root(connection->subscriber) : NULL;
    if (!ms && !imsi && connection)
        imsi = connection->imsi;
    if (!ms && scene->carrier->naming != NAMED_BY_SOURCE)
        ms = subscriber_by_identity(scene);
    /* An attach that names an IMSI says all there is to say about who sends it. */
    if (ms && imsi && ms->imsi && ms->imsi != imsi && is_message(scene->event, ATTACH_REQUEST))
        ms = NULL;
    if (!ms)
        ms = subscriber_by_imsi(imsi);
    return tracker_learn_imsi(ms ? ms : subscriber_create(), imsi);
}

static void note_whereabouts(const scene_t *scene)
{
    subscriber_t *ms = scene->ms;
    const carrier_t *carrier = scene->carrier;
    direction_t direction = scene->event->direction;
    if (direction != DIRECTION_UNKNOWN) {
        ms->heard |= 1 << direction;
        ms->radio_node = direction == UPLINK ? carrier->from.node : carrier->to.node;
        ms->core_node = direction == UPLINK ? carrier->to.node : carrier->from.node;
    }
    if (carrier->cell)
        ms->cell = carrier->cell;
    if (carrier->access)
        ms->access = carrier->access;
    ms->bvci = carrier->bvci;
    if (scene->identity)
        ms->identity = scene->identity;
}

/* A straggler on an identity that has lapsed must not revive it. */
static void bind_identities(const scene_t *scene)
{
    bool opens = is_message(scene->event, RAU_REQUEST) || is_message(scene->event, ATTACH_REQUEST);
    bool unregistered = !scene->ms->now.ptmsi;
    if (scene->carrier->naming == NAMED_BY_SOURCE ||
        !(opens || unregistered || scene->carrier->old_tlli || scene->carrier->imsi))
        return;
    if (opens || unregistered || scene->identity != scene->ms->before.ptmsi)
        subscriber_bind(scene->ms, scene->identity);
    if (opens)
        subscriber_bind(scene->ms, scene->values->additional_ptmsi);
}

/* Returns false for a second sighting, which changes nothing. */
static bool enter(scene_t *scene)
{
    event_t *event = scene->event;
    const event_t *original = duplicate_of(scene->ms, event);
    event->subscriber = scene->ms;
    if (original) {
        event->duplicate = true;
        event_note(event, FINDING_DUPLICATE, SEVERITY_USUAL, "This is the message of frame %u, captured again",
                   original->frame);
        if (event_procedure(original))
            procedure_attach(original->procedure, event);
        return false;
    }
    event->earlier = scene->ms->last_event;
    scene->ms->last_event = event;
    bind_identities(scene);
    return true;
}

/* Runs `step` unless the message is a duplicate. */
static void track(scene_t *scene, void (*step)(scene_t *scene, const void *detail), const void *detail)
{
    event_t *event = scene->event;
    const carrier_t *carrier = scene->carrier;
    connection_t *connection = connection_for(carrier, event->kind == EVENT_GMM ? event->type : 0);
    if (event->direction == DIRECTION_UNKNOWN)
        event->direction = connection_direction(connection, carrier);
    uint32_t reference = connection ? (uint32_t)connection->ends[0].key : 0;
    event->path = path_make(carrier, carrier->sequence == ABSENT ? reference : (uint32_t)carrier->sequence);

    scene->identity = identity_in(carrier, scene->values, event->direction);
    scene->ceiling = connection && connection->guessed ? SEVERITY_WARNING : SEVERITY_ERROR;
    if (carrier->damaged)
        scene->ceiling = SEVERITY_NOTE;
    if (connection && connection->secured)
        scene->integrity = INTEGRITY_ON;
    else if (connection && connection->opening_seen && !connection->guessed)
        scene->integrity = INTEGRITY_OFF;
    if (!scene->ms)
        scene->ms = identify(scene, connection);

    if (enter(scene)) {
        step(scene, detail);
        sequence_follow(scene);
        note_whereabouts(scene);
    }
    if (connection)
        connection_carried(connection, scene);
}

static void gmm_step(scene_t *scene, const void *detail G_GNUC_UNUSED)
{
    switch (scene->event->type) {
    case RAU_REQUEST:
        procedure_on_request(scene);
        break;
    case RAU_ACCEPT:
    case RAU_REJECT:
        procedure_on_answer(scene);
        break;
    case RAU_COMPLETE:
        procedure_on_complete(scene);
        break;
    default:
        context_on_message(scene);
    }
}

void track_gmm(event_t *event, const carrier_t *carrier, const gmm_values_t *values)
{
    track(&(scene_t){.event = event, .carrier = carrier, .values = values}, gmm_step, NULL);
}

static void session_step(scene_t *scene, const void *values)
{
    if (values)
        context_on_session(scene->ms, values);
}

void track_session(event_t *event, const carrier_t *carrier, const session_values_t *values)
{
    track(&(scene_t){.event = event, .carrier = carrier}, session_step, values);
}

static void ciphered_step(scene_t *scene, const void *why)
{
    procedure_on_ciphered(scene, why);
    context_on_ciphered(scene);
}

void track_ciphered(event_t *event, const carrier_t *carrier, subscriber_t *ms, const char *why)
{
    track(&(scene_t){.event = event, .carrier = carrier, .ms = tracker_learn_imsi(ms, carrier->imsi)}, ciphered_step,
          why);
}

void track_xid(const carrier_t *carrier, const llc_xid_t *xid)
{
    subscriber_t *ms = tracker_peek(carrier);
    if (!ms)
        return;
    cipher_take_xid(subscriber_cipher(ms), xid);
    if (xid->reset)
        ms->sequences[UPLINK] = ms->sequences[DOWNLINK] = ABSENT;
}

static void note_release(const carrier_t *carrier)
{
    const subscriber_t *ms = tracker_peek(carrier);
    const connection_t *connection = connection_find(carrier);
    /* The release of an older connection says nothing about the update under way. */
    if (ms && ms->procedure &&
        (ms->procedure->last_request ? ms->procedure->last_request : ms->procedure->first)->path ==
            path_make(carrier, (uint32_t)connection->ends[0].key))
        procedure_on_release(ms->procedure);
}

void track_signal(const carrier_t *carrier)
{
    if (carrier->signal == SIGNAL_RELEASE)
        note_release(carrier);
    connection_signal(carrier);
}

void track_ranap(const carrier_t *carrier)
{
    if (carrier->naming != NAMED_BY_CONNECTION)
        return;
    connection_t *connection =
        carrier->ranap_procedure == RANAP_COMMON_ID ? connection_for(carrier, 0) : connection_find(carrier);
    if (!connection)
        return;
    if (carrier->ranap_procedure == RANAP_SECURITY_MODE)
        connection->secured = true;
    if (carrier->ranap_procedure == RANAP_IU_RELEASE)
        note_release(carrier);
    if (carrier->ranap_procedure == RANAP_COMMON_ID) {
        connection->imsi = carrier->imsi;
        if (connection->subscriber)
            connection->subscriber = tracker_learn_imsi(subscriber_root(connection->subscriber), carrier->imsi);
    }
}
