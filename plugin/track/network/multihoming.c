#include "track/network/multihoming.h"

#include "base/lasting.h"
#include "base/settings.h"
#include "order/moment.h"
#include "track/identity/connection.h"

/* One direction of an association. Its verification tag finds its other paths, but nothing on the wire need tie it to
 * the opposite direction except a connection's references. */
typedef struct {
    endpoint_t from, to;
    bool paired; /* with the opposite direction */
} stream_t;

/* A reference that an end has lately chosen. */
typedef struct {
    uint64_t key;
    stream_t *announced_on;
    nanos_t since;
} reference_t;

static wmem_map_t *by_path, *by_association;
/* A collision only leaves the pairing to the next connection. */
static reference_t references[1021];

void multihoming_start(void)
{
    by_path = map_by_number(lasting_scope());
    by_association = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
    memset(references, 0, sizeof references);
}

static stream_t *stream_of(const carrier_t *carrier)
{
    uint64_t path = (uint64_t)carrier->from.socket << 32 | carrier->to.socket;
    stream_t *stream = wmem_map_lookup(by_path, &path);
    if (stream)
        return stream;
    stream = wmem_map_lookup(by_association, GUINT_TO_POINTER(carrier->association));
    if (!stream)
        stream = wmem_memdup(lasting_scope(), &(stream_t){carrier->from, carrier->to, false}, sizeof *stream);
    if (carrier->association)
        wmem_map_insert(by_association, GUINT_TO_POINTER(carrier->association), stream);
    wmem_map_insert(by_path, wmem_memdup(lasting_scope(), &path, sizeof path), stream);
    return stream;
}

static void adopt(carrier_t *carrier, const stream_t *stream)
{
    carrier->from.host = stream->from.host;
    carrier->to.host = stream->to.host;
    if (carrier->has_point_codes)
        return;
    carrier->from.node = stream->from.node;
    carrier->to.node = stream->to.node;
}

static uint64_t reference_key(uint32_t owner_port, uint32_t peer_port, int64_t reference)
{
    return (uint64_t)(owner_port << 16 | peer_port) << 32 | (uint32_t)reference;
}

static reference_t *slot_of(uint64_t key)
{
    return &references[key % G_N_ELEMENTS(references)];
}

/* The stream on which the addressed reference was announced, or NULL. */
static stream_t *announcer(const carrier_t *carrier)
{
    uint64_t key = reference_key(carrier->to.port, carrier->from.port, carrier->receiver_reference);
    const reference_t *known = slot_of(key);
    bool recent = known->key == key && ABS(clock_now() - known->since) <= latest_expiry(settings.t3330);
    return recent && carrier->signal != SIGNAL_OPEN ? known->announced_on : NULL;
}

static void pair(stream_t *stream, stream_t *opposite, const carrier_t *carrier)
{
    if (stream->from.node != opposite->to.node || stream->to.node != opposite->from.node) {
        /* RUA has one reference for both directions. A real association has only one opposite tag. */
        bool same_direction = stream->from.host == opposite->from.host || stream->to.host == opposite->to.host;
        if (same_direction || (carrier->association && opposite->paired) || connection_find(carrier))
            return;
    }
    *stream = (stream_t){opposite->to, opposite->from, true};
    opposite->paired = true;
}

void multihoming_unify(carrier_t *carrier)
{
    if (!carrier->in_sctp || carrier->naming != NAMED_BY_CONNECTION || carrier->signal == SIGNAL_NONE ||
        (carrier->has_point_codes && !carrier->association))
        return;
    stream_t *stream = stream_of(carrier);
    adopt(carrier, stream);
    if (carrier->has_point_codes)
        return;
    stream_t *opposite = stream->paired ? NULL : announcer(carrier);
    if (opposite) {
        pair(stream, opposite, carrier);
        adopt(carrier, stream);
    }
    if (carrier->signal == SIGNAL_OPEN || carrier->signal == SIGNAL_CONFIRM) {
        uint64_t key = reference_key(carrier->from.port, carrier->to.port, carrier->sender_reference);
        *slot_of(key) = (reference_t){key, stream, clock_now()};
    }
}
