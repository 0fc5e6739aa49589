#include "track/identity/connection.h"

#include "base/lasting.h"
#include "base/settings.h"
#include "facts/procedure.h"
#include "track/identity/ms.h"

/* How long a released reference still names its connection, for copies from a second tap. */
#define AFTERGLOW at_most(2 * SECOND)
#define HALF_OPEN_REMEMBERED 32

#define TYPE(type) (UINT64_C(1) << (type))
#define COMMON_PROCEDURES (TYPE(AUTHENTICATION_REQUEST) | TYPE(IDENTITY_REQUEST) | TYPE(AUTHENTICATION_REJECT))
#define ANSWERS (TYPE(RAU_ACCEPT) | TYPE(RAU_REJECT) | TYPE(ATTACH_ACCEPT) | TYPE(ATTACH_REJECT) | COMMON_PROCEDURES)

static const uint64_t replies[GMM_TYPE_COUNT] = {
    [RAU_REQUEST] = TYPE(RAU_ACCEPT) | TYPE(RAU_REJECT) | COMMON_PROCEDURES,
    [RAU_ACCEPT] = TYPE(RAU_COMPLETE),
    [ATTACH_REQUEST] = TYPE(ATTACH_ACCEPT) | TYPE(ATTACH_REJECT) | COMMON_PROCEDURES,
    [ATTACH_ACCEPT] = TYPE(ATTACH_COMPLETE),
    [REALLOCATION_COMMAND] = TYPE(REALLOCATION_COMPLETE),
    [AUTHENTICATION_REQUEST] = TYPE(AUTHENTICATION_RESPONSE) | TYPE(AUTHENTICATION_FAILURE),
    [AUTHENTICATION_RESPONSE] = ANSWERS,
    [IDENTITY_REQUEST] = TYPE(IDENTITY_RESPONSE),
    [IDENTITY_RESPONSE] = ANSWERS,
};

/* A ring of a link's latest connections of which only one reference is known. */
typedef struct {
    connection_t *connections[HALF_OPEN_REMEMBERED];
    unsigned next;
} half_open_t;

static wmem_map_t *connections, *half_open_by_link;
static connection_t *newest;

void connections_start(void)
{
    newest = NULL;
    connections = map_by_number(lasting_scope());
    half_open_by_link = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
}

static half_open_t *half_open_on(const carrier_t *carrier)
{
    void *link = GUINT_TO_POINTER(carrier_nodes(carrier));
    half_open_t *ring = wmem_map_lookup(half_open_by_link, link);
    if (!ring) {
        ring = wmem_new0(lasting_scope(), half_open_t);
        wmem_map_insert(half_open_by_link, link, ring);
    }
    return ring;
}

static uint64_t key_of(uint32_t owner, uint32_t peer, int64_t reference)
{
    const uint32_t nodes[] = {owner, peer};
    return (uint64_t)digest_add(DIGEST_START, nodes, sizeof nodes) << 32 | (uint32_t)reference;
}

uint64_t connection_receiver_key(const carrier_t *carrier)
{
    if (carrier->naming == NAMED_BY_SOURCE)
        return (uint64_t)carrier_nodes(carrier) << 32 | carrier->session;
    return key_of(carrier->to.node, carrier->from.node, carrier->receiver_reference);
}

uint64_t connection_sender_key(const carrier_t *carrier)
{
    return key_of(carrier->from.node, carrier->to.node, carrier->sender_reference);
}

static bool shares_host(const connection_t *connection, const carrier_t *carrier)
{
    for (int i = 0; i < 2; i++)
        if (connection->hosts[i] == carrier->from.host || connection->hosts[i] == carrier->to.host)
            return true;
    return false;
}

static connection_t *look_up(uint64_t key, const carrier_t *carrier)
{
    connection_t *connection = wmem_map_lookup(connections, &key);
    if (connection && !shares_host(connection, carrier)) {
        /* Other addresses mean another network that uses the same point codes, or only multi-homing. */
        connection_t *rival = connection->ends[connection->ends[0].key == key ? 0 : 1].rival;
        connection = rival && shares_host(rival, carrier) ? rival : connection;
    }
    return connection && connection->released && ABS(clock_now() - connection->changed) > AFTERGLOW ? NULL : connection;
}

static void name_end(connection_t *connection, int end, uint64_t key, const carrier_t *carrier)
{
    connection_t *holder = wmem_map_lookup(connections, &key);
    if (holder && holder != connection && shares_host(holder, carrier))
        holder = holder->ends[holder->ends[0].key == key ? 0 : 1].rival;
    connection->ends[end].key = key;
    connection->ends[end].known = true;
    connection->ends[end].rival = holder == connection ? NULL : holder;
    lasting_insert(connections, key, connection);
}

static connection_t *create(const carrier_t *carrier, uint64_t key, uint32_t first_node)
{
    connection_t *connection = lasting_alloc(sizeof *connection);
    *connection = (connection_t){.older = newest,
                                 .changed = clock_now(),
                                 .hosts = {carrier->from.host, carrier->to.host},
                                 .first_node = first_node};
    newest = connection;
    name_end(connection, 0, key, carrier);
    if (carrier->naming == NAMED_BY_SOURCE)
        return connection;
    if (carrier->sender_reference != ABSENT && carrier->receiver_reference != ABSENT) {
        name_end(connection, 1,
                 key == connection_sender_key(carrier) ? connection_receiver_key(carrier)
                                                       : connection_sender_key(carrier),
                 carrier);
        return connection;
    }
    half_open_t *ring = half_open_on(carrier);
    ring->connections[ring->next++ % HALF_OPEN_REMEMBERED] = connection;
    return connection;
}

connection_t *connection_find(const carrier_t *carrier)
{
    if (carrier->naming == NAMED_BY_CONNECTION && carrier->signal == SIGNAL_NONE)
        return NULL;
    return look_up(carrier->signal == SIGNAL_OPEN ? connection_sender_key(carrier) : connection_receiver_key(carrier),
                   carrier);
}

static void open_connection(const carrier_t *carrier, connection_t *connection)
{
    bool seen_twice = connection && connection->opening_seen && !connection->released &&
                      shares_host(connection, carrier) &&
                      ABS(clock_now() - connection->changed) < settings.duplicate_window * MILLISECOND;
    if (!seen_twice)
        connection = create(carrier, connection_sender_key(carrier), carrier->from.node);
    connection->opening_seen = true;
}

static void confirm(const carrier_t *carrier, connection_t *connection)
{
    const connection_t *other_half = look_up(connection_sender_key(carrier), carrier);
    if (connection && !(connection->released && other_half != connection))
        name_end(connection, 1, connection_sender_key(carrier), carrier);
    else
        connection = create(carrier, connection_receiver_key(carrier), carrier->to.node);
    connection->confirmation_seen = true;
    connection->guessed &= other_half != connection;
}

void connection_signal(const carrier_t *carrier)
{
    connection_t *connection = connection_find(carrier);
    if (carrier->signal == SIGNAL_CONFIRM) {
        confirm(carrier, connection);
    } else if (carrier->signal == SIGNAL_OPEN) {
        open_connection(carrier, connection);
    } else if (carrier->signal != SIGNAL_DATA && connection) {
        connection->released = true;
        connection->changed = clock_now();
    }
}

static bool awaits(const connection_t *connection, const carrier_t *carrier, unsigned type)
{
    return connection && !connection->ends[1].known && !connection->released &&
           connection->first_node == carrier->from.node && connection->awaited & TYPE(type) &&
           ABS(clock_now() - connection->changed) <= latest_expiry(settings.t3330);
}

/* With no Connection Confirm, a message on an unknown reference belongs to the one connection that waits for it. */
static connection_t *guess(const carrier_t *carrier, unsigned type, void (*may_have_missed)(ms_t *ms))
{
    const half_open_t *ring = half_open_on(carrier);
    connection_t *found = NULL;
    unsigned candidates = 0;
    for (int i = 0; i < HALF_OPEN_REMEMBERED; i++) {
        if (awaits(ring->connections[i], carrier, type)) {
            found = ring->connections[i];
            candidates++;
        }
    }
    if (candidates == 1) {
        found->guessed = true;
        name_end(found, 1, connection_receiver_key(carrier), carrier);
        return found;
    }
    for (int i = 0; candidates > 1 && i < HALF_OPEN_REMEMBERED; i++)
        if (awaits(ring->connections[i], carrier, type))
            may_have_missed(ring->connections[i]->ms);
    return NULL;
}

connection_t *connection_for(const carrier_t *carrier, unsigned type, void (*may_have_missed)(ms_t *ms))
{
    if (carrier->naming == NAMED_BY_TLLI || (carrier->naming == NAMED_BY_CONNECTION && carrier->signal == SIGNAL_NONE))
        return NULL;
    connection_t *connection = connection_find(carrier);
    if (!connection && carrier->naming == NAMED_BY_CONNECTION)
        connection = guess(carrier, type, may_have_missed);
    return connection ? connection : create(carrier, connection_receiver_key(carrier), carrier->to.node);
}

void connection_take_security_mode(connection_t *connection, int kind)
{
    connection->security_confirmed |= kind == RANAP_SUCCESS;
    connection->secured = kind != RANAP_FAILURE || connection->security_confirmed;
}

void connection_take_relocation(connection_t *connection)
{
    connection->relocated = connection->secured = connection->security_confirmed = true;
}

void connection_take_imsi(connection_t *connection, imsi_t imsi, ms_t *ms)
{
    connection->imsi = imsi;
    connection->ms = ms;
}

void connection_carried(connection_t *connection, const pdu_t *pdu)
{
    const event_t *event = pdu->event;
    connection->ms = pdu->ms;
    connection->relocated &= !is_message(event, RAU_REQUEST);
    connection->uplink_seen |= event->direction == UPLINK;
    if (event->direction != DIRECTION_UNKNOWN) {
        connection->radio_node = event->direction == UPLINK ? pdu->carrier->from.node : pdu->carrier->to.node;
        connection->radio_node_known = true;
    }
    if (event->kind == EVENT_GMM && event->type != GMM_INFORMATION && !is_duplicate(event) && !connection->released) {
        connection->awaited = replies[event->type];
        connection->changed = event->at.time;
    }
}

direction_t connection_direction(const connection_t *connection, const carrier_t *carrier)
{
    if (!connection || carrier->naming != NAMED_BY_CONNECTION || !connection->radio_node_known ||
        carrier->from.node == carrier->to.node)
        return carrier->direction;
    return carrier->from.node == connection->radio_node ? UPLINK : DOWNLINK;
}

/* The capture may have lost its release, and its references may have gone to another since. */
static bool is_over(const connection_t *connection, nanos_t silence)
{
    nanos_t idle = ABS(clock_now() - connection->changed);
    bool is_named = false;
    for (int end = 0; end < 2; end++) {
        const connection_t *holder = wmem_map_lookup(connections, &connection->ends[end].key);
        is_named |= holder && (holder == connection || holder->ends[0].rival == connection ||
                               holder->ends[1].rival == connection);
    }
    return idle > (connection->released || !is_named ? latest_expiry(settings.t3330) : silence);
}

static connection_t *if_staying(connection_t *connection)
{
    return connection && !connection->doomed ? connection : NULL;
}

static bool stays(void *connection)
{
    return if_staying(connection) != NULL;
}

static void sweep_ring(void *link G_GNUC_UNUSED, void *value, void *context G_GNUC_UNUSED)
{
    half_open_t *ring = value;
    for (int i = 0; i < HALF_OPEN_REMEMBERED; i++)
        ring->connections[i] = if_staying(ring->connections[i]);
}

/* One in another network takes over the key. */
static void hand_keys_to_rivals(connection_t *connection)
{
    for (int end = 0; end < 2; end++) {
        connection_t *rival = if_staying(connection->ends[end].rival);
        connection->ends[end].rival = rival;
        if (connection->doomed && rival && wmem_map_lookup(connections, &connection->ends[end].key) == connection)
            lasting_insert(connections, connection->ends[end].key, rival);
    }
}

size_t connections_sweep(nanos_t silence)
{
    size_t left = 0;
    for (connection_t *connection = newest; connection; connection = connection->older) {
        connection->doomed = is_over(connection, silence);
        connection->ms = ms_heir(connection->ms);
    }
    for (connection_t *connection = newest; connection; connection = connection->older)
        hand_keys_to_rivals(connection);
    lasting_sweep(connections, stays, lasting_drop_key);
    wmem_map_foreach(half_open_by_link, sweep_ring, NULL);
    for (connection_t **place = &newest; *place;) {
        connection_t *connection = *place;
        if (connection->doomed) {
            *place = connection->older;
            lasting_free(connection, sizeof *connection);
        } else {
            place = &connection->older;
            left++;
        }
    }
    return left;
}
